"""Bank statements among the files of an import. Their new payments are matched as they are stored."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from funds.models import Account, BondEvent, ContractChange, ContractFlow, CorporateAction, Dividend, Operation
from funds.statements import client_bank, services
from funds.statements.models import BankPayment
from navsite.imports.catalogue import PUBLISHERS, Importer, Publishers, Reader, importer
from navsite.imports.load import Entry, Load


def _reader() -> Reader:
    accounts = defaultdict(list)
    for number, fund, code in Account.objects.exclude(number="").values_list("number", "fund__code", "code"):
        accounts[client_bank.account_number(number)].append((fund, code))
    return partial(client_bank.read, accounts=dict(accounts))


PUBLISHERS.append(Publishers(_reader, looks_up=Account))


@importer(BankPayment)
class BankPayments(Importer):
    after = (Operation, ContractFlow, ContractChange, BondEvent, Dividend, CorporateAction)

    def stored(self, load: Load, entries: Sequence[Entry]) -> None:
        by_fund = defaultdict(list)
        for entry in entries if not load.problems else ():
            if entry.new:
                by_fund[entry.row.fund_id].append(entry)
        for fund_id, new in sorted(by_fund.items()):
            outcomes = services.match_automatically(load.user, fund_id, [entry.row.pk for entry in new])
            new[0].part.notes.append(services.summary(outcomes))
