"""The screens on which the manager and the depositary meet."""
