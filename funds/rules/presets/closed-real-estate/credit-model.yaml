  # Appendix 6. This continues the `credit` section.
  model:
    clause: Прил. 6, разд. 3–4
    pd_places: 3

    signs:
      # Impairment of legal entities
      - {sign: negative_net_assets, cure: statements, clause: "Прил. 6, табл. 1, п. 1"}
      - {sign: revenue_fall, cure: statements, clause: "Прил. 6, табл. 1, п. 1"}
      - {sign: downgrade, clause: "Прил. 6, табл. 1, п. 2"}
      - {sign: rating_withdrawn, clause: "Прил. 6, табл. 1, п. 2"}
      - {sign: spread_jump, clause: "Прил. 6, табл. 1, п. 3"}
      - {sign: licence_revoked, cure: statements, clause: "Прил. 6, табл. 1, п. 4–5"}
      - {sign: market_lost, clause: "Прил. 6, табл. 1, п. 6"}
      - {sign: bankruptcy_signs, cure: months, months: 6, clause: "Прил. 6, табл. 1, п. 7"}
      # Read as signs of a bank's bankruptcy
      - {sign: temporary_administration, cure: months, months: 6, clause: "Прил. 6, табл. 1, п. 7"}
      - {sign: moratorium, cure: months, months: 6, clause: "Прил. 6, табл. 1, п. 7"}
      - {sign: group_default, cure: never, clause: "Прил. 6, табл. 1, п. 10"}
      - {sign: group_spread_jump, clause: "Прил. 6, табл. 1, п. 11"}
      # Impairment of individuals
      - {sign: income_loss, cure: months, months: 6, clause: "Прил. 6, табл. 2, п. 1"}
      - {sign: criminal_case, clause: "Прил. 6, табл. 2, п. 2"}
      - {sign: enforcement, clause: "Прил. 6, табл. 2, п. 3"}
      # Impairment of either
      - {sign: restructuring, cure: punctual_months, months: 3, clause: "Прил. 6, табл. 1, п. 8; табл. 2, п. 4"}
      - {sign: overdue, cure: punctual_months, months: 6, clause: "Прил. 6, табл. 1, п. 9; табл. 2, п. 5"}
      - {sign: other_impairment, clause: "Прил. 6, п. 2.2"}
      # Default. A declared bankruptcy has no end; a bankruptcy procedure may.
      - {sign: long_overdue, stage: default, clause: "Прил. 6, табл. 3–4, п. 1"}
      - {sign: default_restructuring, stage: default, cure: first_payment, clause: "Прил. 6, табл. 3–4, п. 1"}
      - {sign: bankruptcy, stage: default, clause: "Прил. 6, табл. 3–4, п. 2–3"}
      - {sign: default_published, stage: default, cure: never, clause: "Прил. 6, табл. 3, п. 4"}
      - {sign: liquidation, stage: default, cure: never, clause: "Прил. 6, табл. 3, п. 5"}
      - {sign: conviction, stage: default, cure: never, clause: "Прил. 6, табл. 4, п. 4"}
      - {sign: missing_person, stage: default, cure: never, clause: "Прил. 6, табл. 4, п. 5"}
      - {sign: death, stage: default, cure: never, clause: "Прил. 6, табл. 4, п. 6"}
      - {sign: other_default, stage: default, clause: "Прил. 6, п. 2.3"}
    statements: {revenue_fall: 50, quarters_to_cure: 2, clause: "Прил. 6-2"}
    rating_actions: {notches: 1, stable_months: 12, excused_with_sovereign: true, clause: "Прил. 6-3"}

    rated:
      clause: Прил. 6, п. 4.2.3
      agencies: [MOODYS, SP, FITCH, ACRA, EXPERT_RA]
      international_first: true
      impaired_notches: 1
      lowest: CCC
      scales:  # Table 8. It skips the national B grades, which are read into its last row.
        - {acra: [AAA], expert_ra: [AAA], international: BBB-}
        - {acra: [AA+, AA, AA-], expert_ra: [AA+, AA], international: BB+}
        - {acra: [A+, A], expert_ra: [AA-, A+], international: BB}
        - {acra: [A-, BBB+], expert_ra: [A, A-, BBB+], international: BB-}
        - {acra: [BBB, BBB-], expert_ra: [BBB], international: B+}
        - {acra: [BB+], expert_ra: [BBB-, BB+], international: B}
        - {acra: [BB, BB-], expert_ra: [BB], international: B-}
        - {acra: [B+, B, B-, CCC, CC, C], expert_ra: [CCC], international: CCC}

    implied:
      clause: Прил. 6, п. 4.2.4; Прил. 6-4
      agency: MOODYS
      # The rulebook names only the 1-3 year indices. Add rows with a greater `up_to_years` for longer bonds.
      indices:
        - {index: RUCBITRBBB3Y, rating: Baa2, up_to_years: 3}
        - {index: RUCBITRBB3Y, rating: Ba2, up_to_years: 3}
        - {index: RUCBITRB3Y, rating: B2, up_to_years: 3}

    large: {agency: MOODYS, standard: SG, impaired: Ca-C, clause: "Прил. 6, п. 4.2.5"}

    small:
      clause: Прил. 6, п. 4.2.6; Прил. 6-5
      revenue_up_to: 4000000000
      russian:
        - pd: 5
          classes: [1, 5, 6, 7, 12, 14, 18, 19, 20, 21, 22, 25, 26, 28, 29, 30, 32, 33, 35, 36, 38, 39, 50, 58, 60,
                    61, 62, 63, 68, 72, 73, 74, 75, 80, 81, 82, 84, 85, 86, 87, 90, 91, 92, 94, 95, 96, 97]
        - pd: "6.5"
          classes: [13, 24, 27, 42, 45, 46, 52, 59, 69, 71, 79, 88]
        - pd: 8
          classes: [2, 3, 8, 9, 10, 11, 15, 16, 17, 23, 31, 37, 41, 43, 47, 49, 51, 53, 55, 56, 64, 65, 66, 70, 77,
                    78, 93]
      foreign:  # The rulebook names industries; these are their OKVED classes.
        - {pd: "15.03", classes: [41]}  # building
        - {pd: "10.49", classes: [52]}  # warehousing
        - {pd: "8.77", classes: [68]}   # real estate
        - {pd: "7.62", classes: [43]}   # specialised construction
        - {pd: "6.15", classes: [25]}   # metal products
        - {pd: "7.8", classes: [96]}    # other services
        - {pd: "6.59", classes: [47]}   # retail
        - {pd: "8.23", classes: [56]}   # catering
        - {pd: "5.91", classes: [10]}   # food
        - {pd: "6.71", classes: [28]}   # machinery
      foreign_other: "9.04"

    individuals:
      clause: Прил. 6, разд. 6, табл. 11
      secured_from: 80
      standard_unsecured: "2.86"
      standard_secured: "0.22"
      impaired_unsecured: "32.79"
      impaired_secured: "9.47"

    loss:
      clause: Прил. 6, разд. 5, табл. 9
      unsecured: 100
      residential_discount: 15
      security_deposit_discount: 0
      sound_insurer: BBB-
      bond_guarantors: true
      from_quote: true
