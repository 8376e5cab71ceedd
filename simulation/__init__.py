"""Whole lives of healthy funds, drawn from a seed, and what must hold of their NAVs."""
