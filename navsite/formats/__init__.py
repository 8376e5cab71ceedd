"""Dates read and look the same in both languages."""
