"""The kinds of story. Each is a function of a `Story`, listed in `simulation.lives.drawing`."""
