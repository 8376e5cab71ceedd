title: Пенсионные резервы (2018)

nav:
  dates: [working_days, operation_days, calendar_month_end, events]
  clause: "3"
  totals_clause: "2, 4"

currencies: {clause: "6"}
