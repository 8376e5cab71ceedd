"""Invented markets and funds, the same on every run."""
