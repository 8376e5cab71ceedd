"""The screens of importing."""

from navsite.imports.screens import layouts, templates, uploads

__all__ = ["layouts", "templates", "uploads"]
