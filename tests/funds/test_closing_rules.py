import json

import pytest
from pydantic import ValidationError

from funds.rules import presets
from funds.rules.closing import ActKind, ClosingRules
from funds.rules.schema import from_json


def test_a_document_without_the_section_gets_the_usual_terms():
    document = json.loads(presets.load("fund-of-funds").to_json())
    del document["closing"]
    closing = from_json(json.dumps(document)).closing
    assert (closing.deadline.working_days, closing.act(ActKind.DEVIATION).notice_days) == (1, 3)


@pytest.mark.parametrize(
    "section",
    [{"materiality": {"per_cent": "0.11"}}, {"deadline": {"time": "24:00"}}, {"acts": [{"kind": "removed"}] * 2}],
)
def test_terms_that_cannot_hold_are_refused(section):
    with pytest.raises(ValidationError):
        ClosingRules.model_validate(section)
