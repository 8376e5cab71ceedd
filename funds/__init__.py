"""What a fund is, owns and owes."""
