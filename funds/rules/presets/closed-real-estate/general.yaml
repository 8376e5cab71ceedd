title: Закрытый комбинированный фонд (2021)

nav:
  dates: [last_working_day_of_month, events]
  clause: "1.14"
  totals_clause: "1.12"
  unit_price_clause: "1.15, 1.20"
  average_clause: "1.18"
  paid_in_appraisal_months: 3
  units_clause: "1.16, 1.17; Прил. 1"

currencies: {clause: "3.7"}
