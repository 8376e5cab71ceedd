"""Signing in, one's own account, the administrator's users and rules, and the audit log."""
