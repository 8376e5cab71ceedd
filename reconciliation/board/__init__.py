"""The closing board: every fund for a date."""
