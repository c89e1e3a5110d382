"""The published methods that the neural tagger is compared with."""
