"""The user guide, shown in the product."""
