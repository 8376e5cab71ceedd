closing:
  deadline: {working_days: 1, time: "20:00", clause: "1.1.9"}
  review: {unit_price_move: 3}
  # 5.9 asks that a line and the NAV both reach it; by 1.1.12 either is enough.
  materiality: {per_cent: "0.1", clause: "1.1.12, 5.7"}
  checking: {working_days: 1, clause: "5.2"}
  acts:
    - kind: removed
      title: Акт о причинах расхождения данных в Справке о стоимости чистых активов и факте его устранения
      clause: "5.4"
      notice_days: 1
      notice_only_if_harm: true
      notice_clause: "5.5"
    - {kind: deviation, title: Акт о выявленном отклонении, clause: "5.9", notice_days: 3, notice_clause: "5.9"}
    # The rulebook names no document for a difference that stays.
    - {kind: unresolved}
