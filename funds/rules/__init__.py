"""Pure: the ruleset schema, and the presets."""
