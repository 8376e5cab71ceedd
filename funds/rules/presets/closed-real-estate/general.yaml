title: Закрытый комбинированный фонд (2021)

nav:
  dates: [last_working_day_of_month, events]
  clause: "1.14"
  totals_clause: "1.12"
  unit_price_clause: "1.15, 1.20"
  average_clause: "1.18"
  units_clause: "Прил. 1"

currencies: {clause: "3.7"}
