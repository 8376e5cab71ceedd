#!/usr/bin/env python3
"""The `navsite` command, for a checkout."""

from navsite.cli import main

if __name__ == "__main__":
    main()
