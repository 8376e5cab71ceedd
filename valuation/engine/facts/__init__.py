"""What was known on a date, as records named like the import tables' columns."""
