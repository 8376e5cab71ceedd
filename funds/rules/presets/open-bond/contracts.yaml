contracts:
  # Money at an impaired bank is valued by credit risk, so there is no flat write-down.
  cash: {clause: "7"}
  brokers: {risk_of_bank: true, clause: "9.1"}

  # The amendment lacks its sections on deposits (8), receivables (9.3), payables and credit risk (11).
  # They are filled from the closed real-estate fund's rulebook, whose clauses are marked «ЗПИФ».
  deposits:
    method: market_test
    clause: "ЗПИФ, прил. 2, п. 4"
    short_term: {count: 12, unit: months}
    short_is_accrued: at_market_rate
    market_rate:
      clause: "ЗПИФ, прил. 5, п. 4, 6"
      skip_if_recent: true
      country_premium: true
      reference_rates: &libor
        - {currency: USD, series: LIBOR_USD}
        - {currency: EUR, series: LIBOR_EUR}
    band: &six_months {band: volatility, months: 6, clause: "ЗПИФ, прил. 5, п. 5"}
    long_at_market: present_value
    early_termination_floor: true

  bank_bills: {as_deposits: true, certificates_as_deposits: true, clause: "5.6.1"}

  repos:
    method: by_market
    clause: "5.4"
    short_term: {count: 89}  # less than 90 days
    exchange_clause: "5.7"
    borrowing_rate: {clause: "5.8"}
    lending_clause: "5.9"

  income:
    coupon: &bond_claim {clause: "9.1", russian: {days: 7}, foreign: {days: 7}}
    redemption: *bond_claim
    dividend:
      clause: "9.1"
      russian: {days: 25, kind: working}
      foreign: {days: 25, kind: working}
      afterwards: credit_risk
      waits_for_declaration: true
      foreign_from_ex_date: true
      net_of_tax: true
      net_of_fees: true
      unknown_foreign_tax: 30  # Russian issuers withhold none from a fund

  receivables:
    clause: "ЗПИФ, прил. 2, п. 2"
    impairment: {method: credit_risk, clause: "ЗПИФ, прил. 6"}
    debtor_failures: [{event: bankruptcy, clause: "ЗПИФ, прил. 2, п. 2"}]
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
    clause: "ЗПИФ, прил. 2, п. 6"
    discounting:
      clause: "ЗПИФ, прил. 2, п. 6"
      above: {count: 12, unit: months}
      market_rate: {clause: "ЗПИФ, прил. 5, п. 6", skip_if_recent: true, reference_rates: *libor}
      own_rate_within: *six_months
    never_discounted: [tax, advance, rent, expense]
    end_on_liquidation: true

  leases:
    clause: "ЗПИФ, прил. 2, п. 5"
    market_rate: {clause: "ЗПИФ, прил. 2, п. 5.2"}
