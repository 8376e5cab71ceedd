"""The generic screens: an app declares resources and pages in its `screens` module."""
