title: Пенсионные резервы (2018)

nav:
  dates: [working_days, operation_days, calendar_month_end]
  clause: ""

currencies: {}
