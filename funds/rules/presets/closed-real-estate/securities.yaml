securities:
  # Appendix 4. `index` is what CAPM follows there.
  venues:
    - {code: MOEX, russian: true, index: IMOEX}
    - {code: SPB, russian: true, index: IMOEX}
    - {code: HKEX, index: HSI}
    - {code: LSE, index: FTSE100}
    - {code: NASDAQ, index: NDX}
    - {code: NYSE, index: SPX}
    - {code: TSE, index: N225}
    - {code: SSE, index: SHCOMP}

  active_market:
    window: {days: 10, kind: trading}
    thresholds: [{trades: 10, turnover: 500000}]
    clause: &securities_clause "Прил. 2, п. 1"
  main_venue:
    {russian: home_then_russian, foreign: busiest, window: {days: 10, kind: trading}, clause: *securities_clause}

  level_1:
    russian_venue:
      - {take: bid, check: within_range, clause: "Прил. 2, п. 1 (а)"}
      - {take: waprice, check: within_spread, clause: "Прил. 2, п. 1 (б)"}
      - {take: close, check: traded, clause: "Прил. 2, п. 1 (с)"}
    foreign_venue:
      - {take: bid, check: within_range, clause: "Прил. 2, п. 1 (a)"}
      - {take: close, check: traded, clause: "Прил. 2, п. 1 (b)"}
    clause: *securities_clause

  classes:
    - kinds: [share, receipt]
      steps:
        - &exchange {method: exchange, clause: *securities_clause}
        - &main_issue {method: main_issue, worst_level: 1, clause: *securities_clause}
        # Only on the day of the conversion; from the next, the general order applies.
        - &conversion {method: conversion, limit: {days: 0}, clause: *securities_clause}
        - &placement
          method: placement
          limit: {days: 10, kind: working}
          follows_key_rate: true
          key_rate_from_purchase: true
          clause: "Прил. 2, п. 1 (4)"
        - {method: capm, limit: {days: 10, kind: working}, foreign_rate: LIBOR1Y, clause: "Прил. 2, п. 1 (1)"}
        - &appraisal {method: appraisal, clause: *securities_clause}
    - kinds: [bond]
      origin: russian
      steps:
        - *exchange
        - *main_issue
        - *conversion
        - *placement
        - &nsd {method: source, source: NSD, day: last_trading_day, methods: [1, 2], clause: "Прил. 2, п. 1 (2)"}
        - *appraisal
    # The clause gives a Russian issuer's bond the NSD price in any currency. With none, it is taken as a eurobond.
    - kinds: [bond]
      origin: russian_in_currency
      issuer_kinds: [company, bank, broker, region]
      steps:
        - *exchange
        - *main_issue
        - *conversion
        - *placement
        - *nsd
        - &bgn {method: source, source: BGN, day: last_trading_day, clause: "Прил. 2, п. 1 (2a)"}
        - &bval {method: source, source: BVAL, day: last_trading_day, clause: "Прил. 2, п. 1 (2b)"}
        - *appraisal
    - kinds: [bond]
      steps: [*exchange, *main_issue, *conversion, *placement, *bgn, *bval, *appraisal]
    - kinds: [fund_unit, mortgage_certificate]
      steps:
        - *exchange
        - *main_issue
        - *conversion
        - *placement
        - {method: source, source: UNIT_VALUE, clause: "Прил. 2, п. 1 (3)"}
        - *appraisal
    - steps: [{method: appraisal, clause: "Прил. 3"}]

  curves: {clause: "Прил. 6, п. 3.3"}
  appraisals: {months: 6, practice_years: 3, sanctions: 2, sanction_years: 2, clause: "3.4–3.6"}
  # A level-1 price already holds the issuer's risk, and stands.
  issuer_failure:
    credit_risk_kinds: [share, receipt, fund_unit, mortgage_certificate, bond, bill, deposit_certificate]
    when_impaired: below_level_1
    when_in_default: below_level_1
    clause: *securities_clause
  trades: {accrued_at_settlement: true, credit_risk: once_late, clause: *securities_clause}
  derivatives: {clause: *securities_clause}
