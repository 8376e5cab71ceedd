title: Закрытый фонд денежного рынка (2018)

nav:
  dates: [last_working_day_of_month, events]
  clause: "1.9"
  totals_clause: "1.8"
  unit_price_clause: "1.10"
  average_clause: "1.10"
  units_clause: "Прил. 1"

currencies: {clause: "4.1, 4.2"}
