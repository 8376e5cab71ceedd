contracts:
  # Money at an impaired bank is valued by credit risk, so there is no flat write-down.
  cash: {clause: "Прил. 2, п. 4"}
  brokers: {clause: "Прил. 1; Прил. 2, п. 2"}

  deposits:
    method: market_test
    clause: "Прил. 2, п. 4"
    short_term: {count: 12, unit: months}
    short_is_accrued: at_market_rate
    market_rate:
      clause: "Прил. 5, п. 4, 6"
      skip_if_recent: true
      country_premium: true
      reference_rates: &libor
        - {currency: USD, series: LIBOR_USD}
        - {currency: EUR, series: LIBOR_EUR}
    band: &six_months {band: volatility, months: 6, clause: "Прил. 5, п. 5"}
    long_at_market: present_value
    early_termination_floor: true

  # The rulebook has no method of its own for repos.
  repos: {method: as_debts}

  income:
    # The table gives working days and the text beneath it plain days; the table is followed.
    coupon: &bond_claim
      clause: "Прил. 2, п. 2"
      russian: {days: 7, kind: working}
      foreign: {days: 10, kind: working}
      afterwards: credit_risk
    redemption: *bond_claim
    dividend:
      clause: "Прил. 2, п. 2"
      russian: {days: 25, kind: working}
      foreign: {days: 25, kind: working}
      afterwards: credit_risk
      issuer_failures: [{event: bankruptcy, clause: "Прил. 2, п. 2"}]
      net_of_tax: true
      net_of_fees: true

  receivables:
    clause: "Прил. 2, п. 2"
    impairment: {method: credit_risk, clause: "Прил. 6"}
    debtor_failures: [{event: bankruptcy, clause: "Прил. 2, п. 2"}]
    # Loans, and the purposes that are not listed, are never operational.
    purposes:
      - {purpose: rent, grace: {days: 10, kind: working}, longest_term: {days: 10, kind: working}}
      - {purpose: trade, grace: {days: 3, kind: working}, longest_term: {days: 15, kind: working}}
      - {purpose: advance, grace: {days: 3, kind: working}, longest_term: {days: 15, kind: working}}
      - {purpose: broker, grace: {days: 3, kind: working}}
      - {purpose: in_transit, grace: {days: 3, kind: working}}
      - {purpose: stake_income, grace: {days: 0}, longest_term: {days: 25, kind: working}}
      - {purpose: service_advance, grace: {days: 25, kind: working}, waivable: true}
      - {purpose: manager, grace: {days: 25, kind: working}, grace_from_start: true, waivable: true}
      - {purpose: tax, treatment: always_face}

  payables:
    clause: "Прил. 2, п. 6"
    discounting:
      clause: "Прил. 2, п. 6"
      above: {count: 12, unit: months}
      market_rate: {clause: "Прил. 5, п. 6", skip_if_recent: true, reference_rates: *libor}
      own_rate_within: *six_months
    never_discounted: [tax, advance, rent, expense]
    end_on_liquidation: true

  leases:
    clause: "Прил. 2, п. 5"
    market_rate: {clause: "Прил. 2, п. 5.2"}
