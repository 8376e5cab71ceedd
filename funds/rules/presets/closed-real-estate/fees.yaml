# No reserve is kept (2.3): a fee that can be calculated is a payable on every NAV date.
fees:
  formula: payable
  accrues_on: nav_dates
  clause: "4.6"
  payable_clause: "4.1, 4.2"
  fixed_fees: by_calendar_days
  fixed_clause: "4.3"
  performance_fee_day: 5
  performance_clause: "4.4"
  unpaid_excess_unrecognised: true
  cap_clause: "4.5"
