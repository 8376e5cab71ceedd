"""Pure: what in a fund's facts calls for the risk manager's attention on a date."""
