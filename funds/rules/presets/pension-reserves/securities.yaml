securities:
  # Foreign instruments have their main market off the exchange.
  venues: [{code: MOEX, russian: true}]

  active_market:
    window: {days: 35, kind: calendar}
    price_on_date: false
    negotiated_deals: true
    thresholds:
      - {kinds: [bond, bill, deposit_certificate], trades: 10, turnover: 2000000, share_of_issue: "0.05"}
      - {kinds: [mortgage_certificate], trades: 10, share_of_issue: "0.1"}
      - {kinds: [fund_unit], trades: 10, turnover: 500000, turnover_inclusive: true}
      - {kinds: [future, option], turnover: 2000000, turnover_inclusive: true, price_on_date: true}
      - {trades: 10, turnover: 1000000, turnover_inclusive: true}
    clause: "Прил. 4, п. 3"
  main_venue: {russian: home_only, foreign: home_only, clause: "Прил. 4, п. 3"}

  # The latest price in 35 days, brought within the date's bid and offer.
  level_1:
    look_back_days: 35
    russian_venue:
      - &tested_price
        take: market_price2
        check: within_spread_or_close
        below: edge
        above: edge
        widest_spread: 15
        clause: &securities_clause "Прил. 4, п. 4"
      - {<<: *tested_price, take: waprice}
    clause: *securities_clause

  classes:
    # With no active market the fund works the price out from the vendor's data, or by an expert opinion.
    - kinds: [future, option]
      steps:
        - {method: clearing, tests_activity: true, clause: &derivatives_clause "Прил. 4, п. 3, 4"}
        - {method: source, source: BVAL, clause: *derivatives_clause}
        - {method: expert, months: 0, clause: *derivatives_clause}
    - kinds: [fund_unit]
      origin: russian_issuer
      steps:
        - &exchange {method: exchange, clause: *securities_clause}
        - &special_control {method: special_control, clause: *securities_clause}
        - &unit_value {method: source, source: UNIT_VALUE, day: latest, within_days: 3660, clause: *securities_clause}
        - &cost {method: cost, clause: "5.15"}
    - origin: russian
      kinds: [bond, bill, deposit_certificate, mortgage_certificate]
      steps:
        - *exchange
        - *special_control
        - &adequacy {method: adequacy, take: [market_price2, waprice], within_days: 35, clause: *securities_clause}
        - &curve {method: curve, clause: *securities_clause}
        - &expert {method: expert, clause: *securities_clause}
        - &appraisal {method: appraisal, clause: *securities_clause}
        - *cost
    - origin: roubles
      kinds: [bond, bill, deposit_certificate, mortgage_certificate]
      steps: [*special_control, *adequacy, *curve, *expert, *appraisal, *cost]
    - origin: russian
      steps:
        - *exchange
        - *special_control
        - {method: last_price, limit: {days: 31}, same_month: true, ends_at_month_end: true, clause: *securities_clause}
        - {method: expert, renewed_at_month_end: true, clause: *securities_clause}
        - *appraisal
        - *cost
    # A weaker score, or no price, puts the security on the special-control list.
    - kinds: [fund_unit]
      steps:
        - *special_control
        - &bval
          method: source
          source: BVAL
          day: latest
          within_days: 35
          least_score: 4
          level_1_score: 8
          clause: *securities_clause
        - *unit_value
        - *cost
    - origin: russian_issuer
      steps: [*exchange, *special_control, *bval, *cost]
    - steps: [*special_control, *bval, *cost]

  curve_model:
    term: nearest_tenor
    tenors: ["0.25", "0.5", "0.75", 1, 2, 3, 5, 7, 10, 15, 20, 30]
    places: 8
    refuses_default_ratings: true
    clause: *securities_clause
  spreads:
    base_index: RUGBITR3Y
    days: 20
    average: mean
    groups:
      - name: А
        issuer_kinds: [region]
        down_to: &group_a
          - {agency: ACRA, rating: AAA(RU)}
          - {agency: EXPERT_RA, rating: ruAAA}
          - {agency: MOODYS, rating: Baa3}
          - {agency: SP, rating: BBB-}
          - {agency: FITCH, rating: BBB-}
        least: {}
        spread: {indices: [RUMBITRBBB3Y]}
        most: {indices: [RUMBITRBBB3Y], times: 2}
      - name: Б
        issuer_kinds: [region]
        down_to: &group_b
          - {agency: ACRA, rating: A-(RU)}
          - {agency: EXPERT_RA, rating: ruA-}
          - {agency: MOODYS, rating: Ba3}
          - {agency: SP, rating: BB-}
          - {agency: FITCH, rating: BB-}
        least: {indices: [RUMBITRBBB3Y]}
        spread: {indices: [RUMBITRBB3Y]}
        most: {indices: [RUMBITRBB3Y], times: 2}
      - name: В
        issuer_kinds: [region]
        least: {indices: [RUMBITRBB3Y], times: "1.5"}
        spread: {indices: [RUMBITRBB3Y], times: 2}
        most: {indices: [RUMBITRBB3Y], times: 3}
      - name: А
        down_to: *group_a
        least: {}
        spread: {indices: [RUCBITRBBB3Y]}
        most: {indices: [RUCBITRBBB3Y], times: 2}
      - name: Б
        down_to: *group_b
        least: {indices: [RUCBITRBBB3Y]}
        spread: {indices: [RUCBITRBB3Y]}
        most: {indices: [RUCBITRBB3Y], times: 2}
      - name: В
        down_to:
          - {agency: ACRA, rating: BB(RU)}
          - {agency: EXPERT_RA, rating: ruBB}
          - {agency: MOODYS, rating: B3}
          - {agency: SP, rating: B-}
          - {agency: FITCH, rating: B-}
        least: {indices: [RUCBITRBB3Y]}
        spread: {indices: [RUCBITRB3Y]}
        most: {indices: [RUCBITRB3Y], times: 2}
      - name: Г
        least: {indices: [RUCBITRB3Y], times: "1.5"}
        spread: {indices: [RUCBITRB3Y], times: 2}
        most: {indices: [RUCBITRB3Y], times: 3}
    clause: *securities_clause

  appraisals: {months: 6, clause: *securities_clause}
  rounded_by_lot: true  # section 8
  # App. 1 also allows recognition on the trade date. If the fund uses it, add `on_trade_date_within: 2`.
  trades: {from_working_days: 3, clause: "5.14"}
  derivatives: {beyond_clearing: true, holds_pledged: true, clause: "5.12"}
  amortised_cost: {straight_line_months: 12, straight_line_gap: 5, clause: "5.5, Прил. 4, п. 5"}
