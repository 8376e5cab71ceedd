"""Who may open what, written down apart from the code. A new route fails the walk until it has its line here."""

from navsite.people.roles import Role

#: Accountant, Chief accountant, Risk manager, Investment committee, Depositary, aUditor, adMinistrator.
LETTERS = dict(zip("ACRIDUM", Role, strict=True))
PUBLIC = None

#: Who reads, who adds, changes and deletes, and the resources.
RESOURCES = """
ACRIU   AC    accounts operations contracts contract-flows contract-changes rent-forecasts fund-events earlier-navs
ACRIU   AC    fee-rates fixed-fees performance-fees fee-caps opening-fees
ACRIU   AC    account-balances custody-balances register-balances broker-holdings
ACRIU   AC    securities bond-events dividends corporate-actions indexed-faces
ACRIU   AC    quotes prices indices gcurve curve-points venue-closures venue-days calendar
ACRIU   AC    board-days bond-days tickers unpriced
ACRIU   AC    fx-rates key-rate bank-rates repo-rates haircuts country-premiums
ACRIU   ACR   ratings default-rates analogues appraisers sanctions credit-events financial-statements collateral
ACRIU   -     bank-payments broker-trades broker-layouts timetable-marks risk-tasks verifications sampled-prices
ACRIDU  ACR   appraisals
ACRIDU  ACRI  judgements
ACRIDU  RI    special-control
ACRIDU  -     navs recalculations rulesets amendments individual-calculations judgement-files
ACRIDU  -     reconciliations reconciliation-messages acts
ACRIDUM ACM   funds
ACRIDUM -     jobs tokens layouts
ACRIUM  ACRM  counterparties
ACRIUM  M     company
ACRIUM  -     imports fetches
ACU     -     seal-checks
CUM     -     audit
UM      -     sign-in-rules
M       M     users feeds
"""

#: Pages, actions, files and worked-out figures. `a:b,c` is `a:b` and `a:c`.
OTHERS = """
*       sign-in sign-in-code sign-out language first-run health ready api-schema api-docs api-unknown
ACRIDUM home help guide search password second-factor token-issue tokens:revoke jobs:cancel
ACRIDU  navs:lines,package,bridge,receivables,statement-xlsx,statement-pdf,statement-xml
ACRIDU  navs:excess-act
ACRIDU  navs:pension-xlsx,pension-pdf,pension-xml nav-bridge nav-fees nav-line nav-receivables nav-receivables-export
ACRIDU  fund-fees fund-fees-export funds:fees replay overviews:replay,reconciliation-desk depositary-desk
ACRIDU  recalculations:deviations,compensation recalculation-date
ACRIDU  rulesets:pdf,yaml,comparison rulesetversion-comparison amendments:changes,pdf,yaml amendment-text
ACRIDU  judgements:document,effect judgement-files:content appraisals:file individual-calculations:document
ACRIDU  reconciliations:statement,note-xlsx,note-pdf,note-xml navs:note-xlsx,note-pdf,note-xml
ACRIDU  reconciliation-messages:file acts:pdf,copy
ACRIUM  import-file imports:originals fetches:replies
ACRIU   board coverage risk-desk risk-exposure appraisal-register receivables payments payments-to-assign
ACRIU   trades-to-book
ACRIU   overviews:board,coverage,risk-desk,exposure,appraisal-register
ACRIU   fund-positions fund-statements fund-payments fund-units payments-export all-payments-export contract-payments
ACRIU   funds:positions,statements,payments,units contracts:payments bank-payments:proposals
ACRIU   counterparty-credit counterparties:credit analogue-proposal securities:analogues analogues:print
ACRIU   amendment-effect amendments:effect
ACRDM   layout-mapping layouts:delete import-templates import-template overviews:import-tables
ACRID   amendments:return
ACRI    judgements:submit,attach,redraft,preview judgement-files:detach special-control:calculate amendments:try
ACRM    upload imports:upload,confirm,check,cancel
ACR     rating-subjects
ACR     analogues:choose timetable-marks:mark,unmark risk-tasks:monitor verifications:draw,complete sampled-prices:check
ACR     rulesets:amend,follow-preset
ACR     amendments:start,submit,publish,notify,replace,withdraw amendment-editor amendment-editor-save
AC      reconciliations:explain
ACR     risk-tasks:recheck
ACD     reconciliations:compare,act,comment,request acts:attach,withdraw
ACU     seal-checks:run,against-head
AC      navs:calculate,calculate-all,recalculate recalculations:check,propose,send-back,refresh amendments:adopt
AC      operations:reverse,postpone contracts:change-terms,draw-up-schedule securities:by-isin fetches:now
AC      recalculations:compensate
AC      moving-in-workbook funds:moving-in,bring-in
M       setup overviews:setup users:add-depositary
AC      bank-payments:confirm,assign,link,set-aside,undo,match
AC      broker-trades:book,link,set-aside,undo,book-waiting broker-layouts:delete broker-layout-mapping
CRI     judgements:approve,return
CUM     audit-record
CD      acts:sign,notice
CI      amendments:approve,cancel
C       funds:reclassify navs:approve,approve-all recalculations:correct,waive
R       risk-tasks:close
I       special-control:approve,refuse,remove individual-calculations:approve,return
D       reconciliations:sign,sign-all,blank,upload,lines,totals amendments:agree
M       users:password,unlock,reset-second-factor sign-in-rules:change feeds:exchange,bank
"""


def _roles(letters):
    return PUBLIC if letters == "*" else frozenset(LETTERS[letter] for letter in letters.strip("-"))


def of_resources():
    """Not every resource has each of these routes. A history names the company's people, so no guest reads it."""
    for readers, writers, *names in map(str.split, RESOURCES.strip().splitlines()):
        verbs = dict.fromkeys(["list", "export", "choices", "detail"], readers) | {"history": readers.replace("D", "")}
        verbs |= dict.fromkeys(["create", "edit", "delete"], writers)
        yield from ((f"{name}:{verb}", _roles(letters)) for name in names for verb, letters in verbs.items())


def of_others():
    for letters, *entries in map(str.split, OTHERS.strip().splitlines()):
        for owner, colon, verbs in (entry.rpartition(":") for entry in entries):
            yield from ((owner + colon + verb, _roles(letters)) for verb in verbs.split(","))


RULES = dict(of_resources()) | dict(of_others())
