"""Quotes, curves, rates and ratings, and the publishers they come from."""
