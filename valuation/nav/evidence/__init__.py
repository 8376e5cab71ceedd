"""The facts behind one line of a NAV, and who changed them before and after it was calculated."""
