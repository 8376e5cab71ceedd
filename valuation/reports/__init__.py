"""The NAV statement, the pension form and the receivables report."""
