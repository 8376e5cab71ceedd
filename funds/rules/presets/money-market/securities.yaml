securities:
  # II.1.2 and II.2.5. `index` is what a share's last price is moved with.
  venues:
    - {code: MOEX, russian: true, index: IMOEX}
    - {code: NYSE, index: SPX}
    - {code: LSE, index: SPX}
    - {code: NASDAQ, index: SPX}

  active_market:
    window: {days: 10, kind: trading}
    thresholds: [{trades: 10, turnover: 500000}]
    clause: "II.2.6"
  main_venue:
    russian: home_then_any
    foreign: home_then_any
    window: {days: 30, kind: calendar}
    home_if_only_listing: true
    clause: "II.1.2, II.2.4"

  level_1:
    russian_venue:
      - {take: close, check: traded, clause: "II.1.1 (a)"}
      - {take: waprice, clause: "II.1.1 (b)"}
    foreign_venue:
      - {take: close, check: traded, clause: "II.2.1 (a)"}
    clause: "II.1.1, II.2.1"

  classes:
    - kinds: [share, receipt]
      steps:
        - {method: underlying, clause: "II.4.1"}
        - &exchange {method: exchange, clause: "II.1.1, II.2.1"}
        - &main_issue {method: main_issue, worst_level: 2, clause: "II.4.2"}
        - {method: index, limit: {days: 10, kind: working}, clause: "II.1.1 (c), Прил. 2.1"}
        - &bgn {method: source, source: BGN, clause: "II.3.2.1"}
        - &bval {method: source, source: BVAL, clause: "II.3.2.1"}
        - &conversion {method: conversion, limit: {days: 30}, while_quoted: true, clause: "II.4.3"}
        - &placement {method: placement, limit: {days: 30}, from_purchase: true, clause: "II.4.4"}
        - &appraisal {method: appraisal, clause: "II.4.5"}
        - &zero {method: zero, clause: "II.4.5"}
    - kinds: [bond]
      origin: russian
      issuer_kinds: [state, region]
      steps:
        - *exchange
        - *main_issue
        - &curve {method: curve, clause: "Прил. 2.2"}
        - *bgn
        - *bval
        - *conversion
        - *placement
        - *appraisal
        - *zero
    # Corporate and foreign bonds and eurobonds never use the exchange (II.3.1.1). The rulebook gives them no
    # curve model, so it comes after the prices that it does give.
    - kinds: [bond]
      steps: [*bgn, *bval, *main_issue, *conversion, *placement, *curve, *appraisal, *zero]
    - kinds: [fund_unit, mortgage_certificate]
      steps:
        - *exchange
        # II.2.1 moves any security's foreign close with the index; II.1.1 has a model only for shares and bonds.
        - {method: index, limit: {days: 10, kind: working}, foreign_venues_only: true, clause: "II.2.1 (б)"}
        - {method: source, source: UNIT_VALUE, day: before, within_days: 3660, clause: "II.3.2.2"}
        - *main_issue
        - *conversion
        - *placement
        - *appraisal
        - *zero
    # The zero of II.4.5 is for securities. It must not hide what is owed on a sold option.
    - kinds: [future, option]
      steps: [*appraisal]
    - kinds: [stake]
      steps: [*conversion, *appraisal, *zero]
    - steps: [*exchange, *bgn, *bval, *conversion, *placement, *appraisal, *zero]

  curve_model: {term: weighted, places: 4, clause: "Прил. 2.2, п. 2"}
  spreads:
    base_index: RUGBITR3Y
    days: 20
    average: median
    places: 2
    issue_rating_in_currency: true
    groups:
      - name: I
        down_to:
          - {agency: ACRA, rating: BBB+(RU)}
          - {agency: EXPERT_RA, rating: ruBBB+}
          - {agency: MOODYS, rating: Ba3}
          - {agency: SP, rating: BB-}
          - {agency: FITCH, rating: BB-}
        spread: {indices: [RUCBITRBBB3Y, RUCBITRBB3Y]}
      - name: II
        down_to:
          - {agency: ACRA, rating: BB-(RU)}
          - {agency: EXPERT_RA, rating: ruBB}
          - {agency: MOODYS, rating: B3}
          - {agency: SP, rating: B-}
          - {agency: FITCH, rating: B-}
        spread: {indices: [RUCBITRB3Y]}
      - {name: III, spread: {indices: [RUCBITRB3Y], times: "1.5"}}
    clause: "Прил. 2.2, п. 3"

  appraisals: {months: 6, practice_years: 3, sanctions: 2, sanction_years: 2, clause: "3.3–3.5"}
  issuer_failure:
    bankruptcy_zeroes: [share, receipt, fund_unit, mortgage_certificate, bond, bill, deposit_certificate, stake]
    clause: "II.5"
  trades: {clause: "III.3"}
