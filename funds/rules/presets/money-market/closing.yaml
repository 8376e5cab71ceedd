closing:
  deadline: {working_days: 1, clause: "1.7"}
  review: {unit_price_move: 2}  # a month passes between NAVs
  materiality: {per_cent: "0.1", clause: "1.11, 6.5"}
  checking: {working_days: 1, clause: "6.2"}
  # The rulebook sets no periods for notifying the Bank of Russia; these are the usual ones.
  acts:
    - kind: removed
      title: Акт о выявленном отклонении и факте его устранения
      clause: "6.6"
      notice_days: 1
      notice_only_if_harm: true
    - {kind: deviation, clause: "6.5, 6.6", notice_days: 3}
    - kind: unresolved
      title: Акт о причинах расхождения данных при определении стоимости чистых активов
      clause: "6.4"
