# The reserve is a share of NAV after the accrual, so NAV is solved for first.
fees:
  formula: solved_reserve
  accrues_on: last_working_day_of_month
  clause: "Прил. 3, п. 6"
  # The auditor and the appraiser are owed on their invoices, as are the others where one rate covers them all.
  payable_at_once: [manager, depositary, registrar]
  payable_clause: "Прил. 1; Прил. 3, п. 7"
  fixed_fees: in_full
  fixed_clause: "Прил. 3, п. 4"
  excess_in_next_year: true
  cap_clause: "5.3; Прил. 3, п. 5"
  release_clause: "Прил. 3, п. 8"
  termination_clause: "Прил. 3, п. 2"
