"""Checklists for starting out: the installation, and a fund that moves in."""
