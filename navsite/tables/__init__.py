"""Pure: files as people save them, read into rows of typed cells."""
