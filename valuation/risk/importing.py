"""What is particular about importing risk records."""

from funds.models import Contract, Security
from navsite.imports.catalogue import Importer, importer
from valuation.risk.models import Appraisal


@importer(Appraisal)
class Appraisals(Importer):
    codes_of = {"subject": (Security, Contract)}
