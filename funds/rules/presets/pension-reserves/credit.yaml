credit:
  # No adjustment for credit risk: the fund provides for each asset by a recorded decision.
  model: null
  provisions: {allowed: true, classified_only: true, clause: "5.1–5.5, 5.13, 9"}
  monitoring:
    appraisals: {notice_days: 30}

  special_control:
    clause: Прил. 4, разд. 4
    bond_fall: 15
    share_fall: 30
    variable_flows: true
    subordinated: true
    rating_notches: 3
    share_of_nav: 10
    default_rating: true
    score_below: 4
    models_within: 10
    verification_months: 3
    sample_size: 10  # The rulebook leaves the size to the executive director.
