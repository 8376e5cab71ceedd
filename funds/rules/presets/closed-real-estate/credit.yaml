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
    # The rulebook says only "a sharp rise". A jump raises a task; it takes a judgement to make it a sign.
    spread_jump: {trading_days: 5, points: 3, clause: "Прил. 6, табл. 1, п. 3, 11"}
    appraisals: {notice_days: 30, clause: "3.4–3.6"}

  default_limits:
    clause: Прил. 6, табл. 5
    russian_bonds: {days: 7, kind: working}
    foreign_bonds: {days: 10, kind: working}
    russian_dividends: {days: 25, kind: working}
    foreign_dividends: {days: 45}
    money_market: {days: 5, kind: working}
    loans: {days: 30}
    other: {days: 90}
    individuals: {days: 90}
