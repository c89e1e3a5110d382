"""The neural tagger. `network` and `fitting` need torch; the rest runs on numpy."""
