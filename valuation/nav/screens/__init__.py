"""The screens of NAVs."""
