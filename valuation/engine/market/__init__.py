"""Look-ups in market facts that several methods share."""
