"""A securities section that the engine could not follow is refused."""

import pytest
from pydantic import ValidationError

from tests.valuation.engine.tiny import amended


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("home_venue", "LSE", "home exchange"),
        ("venues.1.code", "MOEX", "listed twice"),
        ("spreads", None, "need the curve model"),
        ("spreads.groups.4.listing_level", 3, "last rating group"),
        ("spreads.groups.0.down_to.0.rating", "ZZZ", "not a rating on the scale"),
        ("spreads.groups.0.least", {}, "both the least and the greatest"),
        ("curve_model.term", "nearest_tenor", "List the tenors"),
        ("level_1.russian_venue.1.below", "edge", "check with bounds"),
        ("classes.0.steps.7.limit.days", 367, "366 days"),
        ("classes.0.steps.0.method", "guess", "guess"),
    ],
)
def test_refused(path, value, message):
    with pytest.raises(ValidationError, match=message):
        amended("open-bond", {f"securities.{path}": value})
