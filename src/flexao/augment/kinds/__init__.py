"""The transformations. Each takes a `Treebank`, and returns a clause or raises `Unsuitable`."""
