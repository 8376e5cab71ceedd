"""Outside statements: the bank's payments, and the balances that banks, custodians and registrars state."""
