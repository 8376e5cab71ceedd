"""An invented management company, built through the same imports and services that users use."""
