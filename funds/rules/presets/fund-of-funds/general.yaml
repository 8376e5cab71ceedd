title: Открытый фонд фондов (2016)

nav:
  dates: [working_days, events]
  clause: "1.1.8, 1.1.15"
  totals_clause: "1.1.3"
  unit_price_clause: "1.1.10"
  average_clause: "4.7"
  units_clause: "2.19, 3.11"

currencies: {cross_leg_of_previous_day: true, clause: "3.12"}
