"""Fetching from the exchange and the Bank of Russia. What arrives is loaded like any other file."""
