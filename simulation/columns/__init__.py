"""A fact is used or refused: changing a column changes a NAV, or is refused, unless the column is descriptive."""
