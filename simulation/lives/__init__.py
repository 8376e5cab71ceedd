"""What happened to a fund, and what it was truly worth. Nothing here imports the product."""
