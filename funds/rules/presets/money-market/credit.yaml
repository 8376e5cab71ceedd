credit:
  # No adjustment for credit risk: overdue claims are written down by the scale in `contracts`.
  model: null
  monitoring:
    appraisals: {notice_days: 30}
