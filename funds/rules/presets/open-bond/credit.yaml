# The published amendment lacks its section 11, so credit risk is the closed fund's Appendix 6.
credit:
  monitoring:
    clause: Прил. 6, п. 2.1
    judgement_within: {days: 5, kind: working}
    planned_reviews: [{month: 4}, {month: 8}]
    checks:
      - {topic: statements, months: 3, clause: "Прил. 6, п. 2.1"}
      - {topic: ratings, months: 1, clause: "Прил. 6, п. 2.1"}
      - topic: courts
        months: 1
        small_assets: {below: 100000, below_per_cent: "0.1", months: 3}
        clause: "Прил. 6, п. 2.1"
      - {topic: individuals, months: 12, clause: "Прил. 6, п. 2.1"}
      - {topic: other, months: 12, clause: "Прил. 6, п. 2.1"}
    spread_jump: {trading_days: 5, points: 3, clause: "Прил. 6, табл. 1, п. 3, 11"}
    appraisals: {notice_days: 30, clause: "5.6.3.2"}

  default_limits:
    clause: 5.6.7; Прил. 6, табл. 5
    # Its own rule: seven days unpaid puts all of an issuer's bonds in default.
    russian_bonds: {days: 7}
    foreign_bonds: {days: 7}
    russian_dividends: {days: 25, kind: working}
    foreign_dividends: {days: 45}
    money_market: {days: 5, kind: working}
    loans: {days: 30}
    other: {days: 90}
    individuals: {days: 90}
