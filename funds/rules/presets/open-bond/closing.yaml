# The amendment has no section on closing, so these are the terms that the other rulebooks share.
closing:
  deadline: {working_days: 1}
  materiality: {per_cent: "0.1"}
  checking: {working_days: 1}
  acts:
    - {kind: removed, notice_days: 1, notice_only_if_harm: true}
    - {kind: deviation, notice_days: 3}
    - {kind: unresolved}
