title: Закрытый фонд денежного рынка (2018)

nav:
  dates: [last_working_day_of_month, events]
  clause: ""

currencies: {}
