title: Открытый фонд облигаций (2020)

nav:
  dates: [working_days]
  clause: ""

currencies: {accrued_coupon_per_bond: true, clause: "5.6.1"}
