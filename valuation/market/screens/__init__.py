"""The screens of market data."""
