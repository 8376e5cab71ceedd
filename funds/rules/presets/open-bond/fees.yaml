# The amendment has no section on fees. This is the money-market rulebook's formula, applied every working day.
fees:
  formula: solved_reserve
  accrues_on: working_days
