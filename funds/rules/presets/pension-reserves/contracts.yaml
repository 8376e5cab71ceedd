contracts:
  # Nothing is written down by itself, except a late coupon: the fund records a provision.
  cash: {clause: "5.1"}
  brokers: {clause: "5.2"}

  deposits:
    method: amortised_cost
    clause: "5.3; прил. 4, п. 5"
    straight_line_term: {count: 12, unit: months}
    tolerance: 5

  # A certificate is recognised with the deposit behind it, and has no method of its own.
  bank_bills: {certificates_as_deposits: true, clause: "5.3; прил. 1"}

  repos:
    method: amortised_cost
    clause: "5.10–5.11; прил. 4, п. 5"
    straight_line_term: {count: 12, unit: months}
    tolerance: 5

  income:
    coupon: {clause: "5.9", russian: {days: 10, kind: working}, foreign: {days: 10, kind: working}}
    redemption: {clause: "5.9"}
    dividend: {clause: "5.8", waits_for_declaration: true}

  receivables:
    clause: "5.13"
    impairment: {method: provisions, clause: "5.13"}

  payables: {clause: "5.13"}

  # The rulebook does not foresee leases.
  leases: {}
