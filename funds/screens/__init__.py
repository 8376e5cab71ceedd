"""The screens of the books. Each module here is found by itself."""
