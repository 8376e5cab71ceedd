"""Gathering inputs, and calculating, approving, sealing and recalculating NAVs."""
