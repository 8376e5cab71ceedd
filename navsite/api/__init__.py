"""The REST API, generated from the resources and forms of the screens, so that both call the same services."""
