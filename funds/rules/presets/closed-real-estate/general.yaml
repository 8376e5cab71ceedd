title: Закрытый комбинированный фонд (2021)

nav:
  dates: [last_working_day_of_month, events]
  clause: ""

currencies: {}
