"""Loading files: all or nothing."""
