"""How facts are stored: edited with a history, or observed and superseded."""
