contracts:
  # Money at a bank that has lost its licence becomes a receivable, and ages by the scale.
  cash: {clause: "2.17.2, 3.7.2"}
  brokers: {clause: "3.9.4"}

  deposits:
    method: market_test
    clause: "3.7.1"
    short_term: {count: 12, unit: months}
    short_is_accrued: at_market_rate
    tested: once
    market_rate: {adjustment: proportion, skip_if_recent: true, clause: "3.8"}
    # The rulebook does not define a market rate; its 20% is taken for that too.
    band: {band: relative, per_cent: 20, clause: "3.7.1"}
    long_at_market: present_value

  repos: {method: as_debts}

  income:
    only_if_probable: {applies: true, clause: "2.18.6"}
    coupon:
      clause: "3.10.1–3.10.2"
      russian: {days: 30}
      foreign: {days: 30}
      issuer_failures: &issuer_failures
        - {event: default_published, clause: "3.6.5, 3.10.3"}
        - {event: bankruptcy, clause: "3.6.1, 3.10.3"}
    redemption: {clause: "3.6.2–3.6.5", russian: {days: 10}, foreign: {days: 30}, issuer_failures: *issuer_failures}
    dividend:
      clause: "2.18.5–2.18.8, 3.9.6, 3.10.4"
      waits_for_declaration: true
      limit_from_record_date: true
      russian: {days: 10, kind: working}
      foreign: {days: 10, kind: working}
      # A published default concerns a bond, and leaves a dividend as it is.
      issuer_failures: [{event: bankruptcy, clause: "3.6.1"}]

  receivables:
    clause: "3.9"
    impairment:
      method: scale
      clause: "3.10.5"
      of: first_due  # and never more than is still owed
      steps:
        - {up_to: {count: 30}, per_cent: 100}
        - {up_to: {count: 90}, per_cent: 70}
        - {up_to: {count: 180}, per_cent: 50}

  payables: {clause: "3.11"}

  # The rulebook does not foresee leases.
  leases: {}
