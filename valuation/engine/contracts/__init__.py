"""What the fund is owed and owes, outside securities, units and fees. Knows nothing of credit risk or prices."""
