"""Pure: files as people and publishers save them, read into typed rows or refused with the cause.

Source → sheets of text cells (`sheets`) → a header that fits a layout (`headers`) → typed chunks (`reading`)
"""
