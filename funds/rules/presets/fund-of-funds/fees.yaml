# The reserve is a share of NAV before the day's accrual. An invoice turns it into a payable.
fees:
  formula: simple_reserve
  accrues_on: working_days
  clause: "4.4-4.6"
  payable_clause: "2.19.5, 4.9"
  cap_clause: "4.10"
  release_clause: "4.11"
  termination_clause: "4.2"
