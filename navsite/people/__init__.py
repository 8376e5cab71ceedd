"""Users, their roles and funds, and the audit log."""
