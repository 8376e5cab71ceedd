title: Открытый фонд облигаций (2020)

# The rulebook is an amendment without its general sections, so there are no clauses to cite here.
nav:
  dates: [working_days, events]

currencies: {accrued_coupon_per_bond: true, clause: "5.6.1"}
