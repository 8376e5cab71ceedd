"""Brokers' reports.

A file → its tables (`blocks`) → sections of a `layout` → a `report` → rows of our tables (`extracts`) → `booking`
"""
