securities:
  # 5.5. An exchange that is not listed here does not count. `index` is what CAPM follows there.
  venues:
    - {code: MOEX, russian: true, index: IMOEX, index_currency: RUB}
    - {code: HKEX, index: HSI, index_currency: HKD}
    - {code: EURONEXT, index: N100, index_currency: EUR}
    - {code: ISE, index: ISEQ, index_currency: EUR}
    - {code: MILAN, index: FTSEMIB, index_currency: EUR}
    - {code: KRX, index: KOSPI, index_currency: KRW}
    - {code: LSE, index: FTSE100, index_currency: GBP}
    - {code: LUXSE, index: LUXX, index_currency: EUR}
    - {code: NASDAQ, index: NDX, index_currency: USD}
    - {code: FWB, index: DAX, index_currency: EUR}
    - {code: XETRA, index: DAX, index_currency: EUR}
    - {code: NYSE, index: SPX, index_currency: USD}
    - {code: NYSE_ARCA, index: SPX, index_currency: USD}
    - {code: TSE, index: N225, index_currency: JPY}
    - {code: TSX, index: SPTSX, index_currency: CAD}
    - {code: MADRID, index: IBEX, index_currency: EUR}
    - {code: BARCELONA, index: IBEX, index_currency: EUR}
    - {code: VALENCIA, index: IBEX, index_currency: EUR}
    - {code: BILBAO, index: IBEX, index_currency: EUR}
    - {code: SSE, index: SHCOMP, index_currency: CNY}
    - {code: SIX, index: SMI, index_currency: CHF}

  active_market:
    window: {days: 10, kind: trading}
    estimate_trades: true
    thresholds: [{trades: 10, turnover: 500000}]
    clause: "5.5"
  main_venue: {russian: home_then_russian, foreign: busiest, window: {days: 10, kind: trading}, clause: "5.5"}

  level_1:
    russian_venue:
      - {take: waprice, check: within_spread, clause: "5.6.3.1 (1)"}
      - {take: close, check: traded, clause: "5.6.3.1 (2)"}
      - {take: bid, check: within_range, clause: "5.6.3.1 (3)"}
    foreign_venue:
      - {take: bid, check: within_range, clause: "5.6.3.1 (2.1)"}
      - {take: close, check: traded, clause: "5.6.3.1 (2.2)"}
    clause: "5.6.3.1"

  classes:
    - kinds: [share, receipt]
      listed: listed
      steps:
        - &large_stake {method: large_stake, over: 20, clause: "5.6.2"}
        - &exchange {method: exchange, clause: "5.6.3.1"}
        - &best_market {method: best_market, clause: "5.5"}
        - &main_shares {method: main_issue, clause: "5.6.2"}
        # Only on the day of the conversion; from the next, the general order applies.
        - &converted {method: conversion, limit: {days: 0}, clause: "5.6.2"}
        - &placement
          method: placement
          limit: {days: 10, kind: working}
          from_purchase: true
          follows_key_rate: true
          clause: "5.6.1"
        - &nsd {method: source, source: NSD, clause: "5.6.3.2"}
        - {method: capm, limit: {days: 10, kind: working}, foreign_rate: LIBOR1Y, clause: "5.6.3.2"}
        - &appraisal {method: appraisal, clause: "5.6.3.2"}
    # 5.6.6 names only an appraisal. The NSD price follows it for a share whose listing is merely not entered.
    - kinds: [share, receipt, stake]
      steps: [*large_stake, *main_shares, *converted, *placement, {method: appraisal, clause: "5.6.6"}, *nsd]
    - kinds: [bond]
      listed: listed
      steps:
        - *exchange
        - *best_market
        - &main_issue {method: main_issue, clause: "5.6.1"}
        - &conversion {method: conversion, limit: {days: 0}, clause: "5.6.1"}
        - *placement
        - *nsd
        - {method: curve, clause: "5.6.3.2"}
        - *appraisal
    - kinds: [bond]
      origin: russian
      steps:
        - *main_issue
        - *conversion
        - *placement
        - {method: source, source: NSD, clause: "5.6.4"}
        - {method: analogues, source: NSD, least: 3, clause: "5.6.4"}
        - {method: appraisal, clause: "5.6.4"}
    - kinds: [bond]
      steps:
        - *main_issue
        - *conversion
        - *placement
        - {method: source, source: BGN, clause: "5.6.5 (1)"}
        - {method: source, source: BVAL, least_score: 6, clause: "5.6.5 (2)"}
        - {method: analogues, source: BGN, least: 3, clause: "5.6.5"}
        - {method: appraisal, clause: "5.6.5"}
    - kinds: [fund_unit, mortgage_certificate]
      steps:
        - *exchange
        - *best_market
        - {method: source, source: UNIT_VALUE, clause: "5.6.3.2"}
        - *main_shares
        - *converted
        - *placement
        - *appraisal
    - steps: [*appraisal]

  curve_model:
    term: each_flow
    actual_year: true
    places: 8
    foreign_currency: true
    analogue_tests: {duration_days: 90, risk_country: RU}
    clause: "5.6.3.2"
  spreads:
    base_index: RUGBICP3Y
    days: 20
    average: median
    places: 4  # two places in basis points
    issue_rating_first: true
    issue_rating_in_currency: true
    groups:
      - name: I
        down_to:
          - {agency: ACRA, rating: AAA(RU)}
          - {agency: EXPERT_RA, rating: ruAAA}
          - {agency: MOODYS, rating: Baa3}
          - {agency: SP, rating: BBB-}
          - {agency: FITCH, rating: BBB-}
        spread: {indices: [RUCBICPBBB3Y]}
      - name: II
        down_to:
          - {agency: ACRA, rating: BBB+(RU)}
          - {agency: EXPERT_RA, rating: ruBBB+}
          - {agency: MOODYS, rating: Ba3}
          - {agency: SP, rating: BB-}
          - {agency: FITCH, rating: BB-}
        spread: {indices: [RUCBICPBB3Y]}
      - name: III
        down_to:
          - {agency: ACRA, rating: BB(RU)}
          - {agency: EXPERT_RA, rating: ruBB}
          - {agency: MOODYS, rating: B3}
          - {agency: SP, rating: B-}
          - {agency: FITCH, rating: B-}
        spread: {indices: [RUCBICPB3Y]}
      - {name: IV, listing_level: 2, spread: {indices: [RUCBICPL2]}}
      - {name: IV, spread: {indices: [RUCBICPL3]}}
    clause: "5.6.3.2"

  appraisals: {months: 6, renewal: {days: 20}, clause: "5.6.3.2"}
  issuer_failure:
    bankruptcy_zeroes: [share, receipt, stake]
    credit_risk_kinds: [bond]
    when_impaired: models
    when_in_default: below_level_1
    default_after: {days: 7}
    lost_rights: true
    clause: "5.2, 5.6.2, 5.6.7"
  trades: {credit_risk: from_deal, clause: "5.3"}
