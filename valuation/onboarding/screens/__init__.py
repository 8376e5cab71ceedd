"""The administrator's home, and the checklist on a new fund's page."""
