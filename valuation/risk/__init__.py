"""Credit events, judgements, appraisals and the special-control list."""
