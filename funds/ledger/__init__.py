"""Pure: the books as records, and the balances that follow from the journal."""
