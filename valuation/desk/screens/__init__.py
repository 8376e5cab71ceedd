"""The screens of the risk desk."""
