# Nothing accrues by formula: a fee is a payable from the day of its invoice.
fees:
  formula: none
  payable_clause: "5.13"
