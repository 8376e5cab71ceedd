contracts:
  cash:
    clause: "Прил. 2, I.1"
    bank_failures:
      - {event: licence_revoked, clause: "Прил. 2, I.2.1, III.2"}
      - {event: bankruptcy, clause: "Прил. 2, I.2.1, III.2"}

  brokers: {clause: "Прил. 2, III.1"}
  deposits:
    method: market_test
    clause: "Прил. 2, I.2.1"
    short_term: {count: 12, unit: months}
    short_is_accrued: always
    breakable_is_short: true
    key_rate_jump: 5
    market_rate: {clause: "Прил. 2, I.2.1"}
    band: {band: points, roubles: 2, other_currencies: 1, clause: "Прил. 2, I.2.1"}
    long_at_market: accrued
    off_market: nearer_edge
    early_termination_floor: true

  # A certificate is recognised with the deposit behind it, and has no method of its own.
  bank_bills: {certificates_as_deposits: true, clause: "Прил. 1; Прил. 2, I.2"}

  repos: {method: as_debts}

  income:
    coupon:
      clause: "Прил. 2, III.4.1"
      russian: {days: 7, kind: working}
      foreign: {days: 10, kind: working}
      issuer_failures: &issuer_failures
        - {event: default_published, clause: "Прил. 2, III.4"}
        - {event: bankruptcy, clause: "Прил. 2, III.4.3"}
    # II.6 gives other limits for a matured bond; III.4.2 is followed.
    redemption:
      clause: "Прил. 2, III.4.2"
      russian: {days: 7, kind: working}
      foreign: {days: 10, kind: working}
      issuer_failures: *issuer_failures
    dividend:
      clause: "Прил. 2, III.4.3"
      russian: {days: 25, kind: working}
      foreign: {days: 25, kind: working}
      # A published default concerns a bond, and leaves a dividend as it is.
      issuer_failures: [{event: bankruptcy, clause: "Прил. 2, III.4.3"}]

  receivables:
    clause: "Прил. 2, III.5.1"
    impairment:
      method: scale
      clause: "Прил. 2, III.5.2"
      steps:
        - {up_to: {count: 90}, per_cent: 100}
        - {up_to: {count: 180}, per_cent: 70}
        - {up_to: {count: 12, unit: months}, per_cent: 50}
    discounting:
      clause: "Прил. 2, III.5.1"
      above: {count: 12, unit: months}
      market_rate: {clause: "Прил. 2, III.5.1"}
    debtor_failures: [{event: bankruptcy, clause: "Прил. 2, III.5.8"}]
    purposes:
      - {purpose: advance, treatment: not_discounted, clause: "Прил. 2, III.5.3"}
      - {purpose: tax, treatment: always_face, clause: "Прил. 2, III.5.5"}
      - {purpose: service_advance, treatment: not_aged, clause: "Прил. 2, III.5.6"}
      - {purpose: manager, treatment: not_aged, clause: "Прил. 2, III.5.7"}

  payables: {clause: "Прил. 2, IV.4"}

  # The rulebook does not foresee leases.
  leases: {}
