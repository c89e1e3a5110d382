"""What a gold corpus adds to the built-in knowledge."""
