"""The transformations. Each takes a `Stock`, and returns a clause or raises `Unsuitable`."""
