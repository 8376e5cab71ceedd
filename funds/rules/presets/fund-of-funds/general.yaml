title: Открытый фонд фондов (2016)

nav:
  dates: [working_days]
  clause: ""

currencies: {cross_leg_of_previous_day: true, clause: "3.12"}
