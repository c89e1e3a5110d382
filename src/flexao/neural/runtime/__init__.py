"""Running a trained network, and storing it."""
