import datetime as dt
from decimal import Decimal

from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from funds.ledger.contracts import SHAPES, Contract, ContractChange, ContractFlow, ContractKind, Purpose
from funds.ledger.operations import Operation, OperationKind
from tests.valuation.engine.contracts.books import DAY, event, given
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, worded
from valuation.engine.contracts.expected import expected_payments, settlements
from valuation.engine.value import value

TODAY = dt.date.fromisoformat(DAY)
MONEY = st.sampled_from([Decimal(0), Decimal(1000)]) | st.decimals("0.01", "3000", places=2)
RATE = st.none() | st.decimals(0, 40, places=1)
OPTIONS = {
    "counterparty": st.sampled_from(["CO", "OTHER"]),
    "account": st.just("SECOND"),
    "rate": RATE,
    "early_rate": RATE,
    "spread": RATE,
    "indexation": RATE,
    "purpose": st.none() | st.sampled_from(Purpose),
    "period_months": st.sampled_from([None, 1, 3, 12]),
    "due_day": st.none() | st.integers(1, 31),
    "in_advance": st.booleans(),
    "in_property": st.booleans(),
}
PAYMENTS = [OperationKind.PAY, OperationKind.RECEIVE, OperationKind.OFFSET]


@st.composite
def one_contract(draw):
    """Tables with any contract, schedule, amendments and payments that the forms would accept."""
    kind = draw(st.sampled_from([kind for kind in ContractKind if kind is not ContractKind.PROPERTY]))
    start = TODAY + dt.timedelta(draw(st.integers(-150, 5)))
    later = st.integers(0, 200).map(lambda days: start + dt.timedelta(days))
    far = later | st.just(start + dt.timedelta(800))
    options = {name: draw(OPTIONS[name]) for name in SHAPES[kind].fields if name in OPTIONS}
    principal = st.just(Decimal(0)) if SHAPES[kind].notional else MONEY
    flows = st.builds(ContractFlow, st.just("C"), far, principal, MONEY, agreed_on=st.none() | later)
    changes = st.builds(ContractChange, st.just("C"), later, end=st.none() | far, rate=RATE, rent=st.none() | MONEY)
    moves = draw(st.lists(st.tuples(later, st.sampled_from(PAYMENTS), MONEY), max_size=4))
    return {
        "contracts": [Contract("C", kind, "RUB", start, draw(MONEY), end=draw(st.none() | far), **options)],
        "contract_flows": draw(st.lists(flows, max_size=3, unique_by=lambda row: row.date)),
        "contract_changes": draw(st.lists(changes, max_size=2, unique_by=lambda row: row.date)),
        "operations": [
            Operation(str(n), day, kind, None if kind is OperationKind.OFFSET else "RUB", contract="C", amount=amount)
            for n, (day, kind, amount) in enumerate(moves)
        ],
        "credit_events": draw(st.sampled_from([(), (), event("OTHER", "licence_revoked"), event("CO", "bankruptcy")])),
    }


@settings(max_examples=120, deadline=None)
@for_any(st.sampled_from([OB, RE, FF, MM, PR]), one_contract())
def test_any_contract_has_sound_lines_or_a_problem_and_later_facts_change_nothing(rules, tables):
    inputs = given(rules, **tables)
    result = value(inputs)
    assert len({line.key for line in result.lines}) == len(result.lines)
    assert all(line.value >= 0 and line.value == round(line.value, 2) for line in result.lines)
    worded([*(reason for line in result.lines for reason in line.trace), *(row.reason for row in result.problems)])
    payments, unknown = expected_payments(inputs, dt.date(2024, 1, 1))
    assert all(payment.amount > 0 for payment in payments)
    assert unknown or settlements(inputs, "C").interest >= 0
    known = {
        "operations": [row for row in tables["operations"] if row.date <= TODAY],
        "contract_changes": [row for row in tables["contract_changes"] if row.date <= TODAY],
        "contract_flows": [row for row in tables["contract_flows"] if (row.agreed_on or TODAY) <= TODAY],
    }
    assert value(given(rules, **tables | known)) == result
