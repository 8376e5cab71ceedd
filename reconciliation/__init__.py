"""The depositary's statement, differences, acts and signatures; the closing board."""
