securities:
  # The rulebook names no foreign exchanges: any where the security is listed will do (3.3.5). Add others here.
  venues:
    - {code: MOEX, russian: true}
    - {code: LSE}
    - {code: NASDAQ}
    - {code: NYSE}
    - {code: NYSE_ARCA}
    - {code: XETRA}
    - {code: FWB}
    - {code: EURONEXT}
    - {code: ISE}
    - {code: LUXSE}
    - {code: MILAN}
    - {code: SIX}
    - {code: HKEX}
    - {code: TSE}
    - {code: TSX}
    - {code: SSE}

  # There are no thresholds: a valid price is enough, and holds for 30 days.
  active_market: {window: {days: 1, kind: trading}, clause: "3.4.1"}
  main_venue: {russian: home_only, foreign: busiest_last_quarter, by_issuer: true, clause: "3.2.1, 3.3.1"}

  level_1:
    russian_venue:
      - {take: bid, check: within_range, clause: "3.2.2 (а), 3.2.4"}
      - {take: close, clause: "3.2.2 (б)"}
      - {take: waprice, clause: "3.2.2 (с)"}
    foreign_venue:
      - {take: bid, check: within_range, clause: "3.3.3 (а)"}
      - {take: close, check: within_range, clause: "3.3.3 (б)"}
    clause: "3.2.2, 3.3.3"

  classes:
    - kinds: [fund_unit]
      steps:
        - &exchange {method: exchange, clause: "3.2.2, 3.3.3"}
        - &last_price {method: last_price, limit: {days: 30}, clause: "3.2.5, 3.3.8"}
        - &placement {method: placement, limit: {days: 30}, clause: "3.2.6, 3.3.9"}
        - {method: source, source: UNIT_VALUE, day: before, within_days: 3660, clause: "3.4.2"}
        - &nsd {method: source, source: NSD, clause: "3.4.2"}
        - &main_issue {method: main_issue, worst_level: 2, clause: "3.4.3"}
        - &conversion {method: conversion, limit: {days: 30}, while_quoted: true, clause: "3.4.6–3.5"}
        - &appraisal {method: appraisal, clause: "3.4.5"}
    # A Russian company's bond has MOEX for its main market in any currency. With no price, it is taken as a eurobond.
    - kinds: [bond]
      origin: russian_in_currency
      issuer_kinds: [company, bank, broker, region]
      steps:
        - *exchange
        - *last_price
        - &reorganisation
          method: conversion
          actions: [merger, division, spin_off]
          limit: {days: 30}
          until_priced: true
          clause: "3.5"
        - *placement
        - *nsd
        # The price of the date, or one that still holds: through the 30th day after it (3.3.8).
        - &bgn {method: source, source: BGN, day: latest, within_days: 31, clause: "3.3.4, 3.3.8"}
        - *main_issue
        - *conversion
        - *appraisal
    - kinds: [bond]
      origin: foreign
      steps: [*bgn, *reorganisation, *placement, *nsd, *main_issue, *conversion, *appraisal]
    - steps: [*exchange, *last_price, *reorganisation, *placement, *nsd, *main_issue, *conversion, *appraisal]

  appraisals: {months: 6, practice_years: 3, sanctions: 2, sanction_years: 2, clause: "2.3, 2.5, 3.13"}
  issuer_failure:
    bankruptcy_zeroes: [share, receipt, fund_unit, mortgage_certificate, bond, bill, deposit_certificate, stake]
    default_zeroes_accrued: true
    clause: "3.6.1, 3.10.3"
  trades: {from_working_days: 5, clause: "2.10, 2.15, 2.16"}
