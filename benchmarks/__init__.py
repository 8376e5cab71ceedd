"""The speed targets, measured on seeded data. See docs/performance.md."""
