closing:
  deadline: {working_days: 1, clause: "1.22"}
  review: {unit_price_move: 3}  # a month passes between NAVs
  materiality: {per_cent: "0.1", clause: "1.25"}
  checking: {working_days: 0, clause: "5.2"}
  acts:
    - {kind: unresolved, title: Акт о неустраненных разногласиях при определении СЧА, clause: "5.4"}
    # The rulebook names no document for a difference that was removed, or for a recalculation.
    - {kind: removed, notice_days: 1, notice_only_if_harm: true}
    - {kind: deviation, notice_days: 3}
