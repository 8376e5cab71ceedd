"""What a finished sheet must say aloud. Nothing here changes a figure."""
