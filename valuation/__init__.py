"""What a fund is worth."""
