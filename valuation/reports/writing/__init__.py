"""A filled form as a file. Each writer shows all of it, and keeps its text as text."""
