# A starting point for a new fund's own rules, not an approved standard. It is `open-bond` with the changes below:
# a group of keys is merged, and a list or a value is replaced. It cites no clauses: they are the fund's to give.
title: "Текущая практика: отправная точка для своих правил, не утверждённый стандарт"

securities:
  # No vendor's prices but the depository's, and SOFR where LIBOR was.
  classes:
    - kinds: [share, receipt]
      steps:
        - {method: large_stake, over: 20}
        - &exchange {method: exchange}
        - &best_market {method: best_market}
        - &main_issue {method: main_issue}
        - &conversion {method: conversion, limit: {days: 0}}
        - &placement {method: placement, limit: {days: 10, kind: working}, from_purchase: true, follows_key_rate: true}
        - &nsd {method: source, source: NSD}
        - {method: capm, limit: {days: 10, kind: working}, foreign_rate: SOFR}
        - &appraisal {method: appraisal}
    - kinds: [bond]
      listed: listed
      steps: [*exchange, *best_market, *main_issue, *conversion, *placement, *nsd, {method: curve}, *appraisal]
    - kinds: [bond]
      steps: [*main_issue, *conversion, *placement, *nsd, {method: analogues, source: NSD}, *appraisal]
    - kinds: [fund_unit, mortgage_certificate]
      steps:
        - *exchange
        - *best_market
        - {method: source, source: UNIT_VALUE}
        - *main_issue
        - *conversion
        - *placement
        - *appraisal
    - kinds: [stake]
      steps: [*conversion, *appraisal]
    - kinds: [future, option]
      steps: [{method: clearing}, *appraisal]
    - steps: [*appraisal]

  # One group for each national-scale index. The whole market's index stands in for one that is suspended.
  spreads:
    base_index: RUGBITR3Y
    groups:
      - name: AAA
        down_to:
          - {agency: ACRA, rating: AAA(RU)}
          - {agency: EXPERT_RA, rating: ruAAA}
          - {agency: NKR, rating: AAA.ru}
          - {agency: NRA, rating: AAA|ru|}
        spread: {indices: [RUCBTRAAANS], fallback_index: RUCBTRNS}
      - name: AA
        down_to:
          - {agency: ACRA, rating: AA-(RU)}
          - {agency: EXPERT_RA, rating: ruAA-}
          - {agency: NKR, rating: AA-.ru}
          - {agency: NRA, rating: AA-|ru|}
        spread: {indices: [RUCBTRAANS], fallback_index: RUCBTRNS}
      - name: A
        down_to:
          - {agency: ACRA, rating: A-(RU)}
          - {agency: EXPERT_RA, rating: ruA-}
          - {agency: NKR, rating: A-.ru}
          - {agency: NRA, rating: A-|ru|}
        spread: {indices: [RUCBTRANS], fallback_index: RUCBTRNS}
      # The whole market would flatter the weaker groups, so they have no fallback.
      - name: BBB
        down_to:
          - {agency: ACRA, rating: BBB-(RU)}
          - {agency: EXPERT_RA, rating: ruBBB-}
          - {agency: NKR, rating: BBB-.ru}
          - {agency: NRA, rating: BBB-|ru|}
        spread: {indices: [RUCBTRBBBNS]}
      # No index covers the rest. The factor is ours: set the fund's own.
      - {name: Прочие, spread: {indices: [RUCBTRBBBNS], times: 1.5}}

contracts:
  deposits:
    market_rate: &overnight
      reference_rates:
        - {currency: USD, series: SOFR}
        - {currency: EUR, series: ESTR}
  payables:
    discounting:
      market_rate: *overnight

credit:
  model:
    rated: {agencies: [ACRA, EXPERT_RA, NKR, NRA], international_first: false}
    implied:
      agency: EXPERT_RA
      indices:
        - {index: RUCBTRAAANS, rating: ruAAA, up_to_years: 100}
        - {index: RUCBTRAANS, rating: ruAA, up_to_years: 100}
        - {index: RUCBTRANS, rating: ruA, up_to_years: 100}
        - {index: RUCBTRBBBNS, rating: ruBBB, up_to_years: 100}
    # The national studies have no row for all speculative grades. These two are ours: set the fund's own.
    large: {agency: EXPERT_RA, standard: ruBB, impaired: ruCCC}
