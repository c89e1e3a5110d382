"""Training the network, and exporting it."""
