"""Moving a fund in: what its books lack for a first NAV, as a checklist and as sheets to fill in."""
