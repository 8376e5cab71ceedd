"""What claims and debts are worth under the ruleset, and their NAV lines."""
