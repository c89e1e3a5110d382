"""From a config to a checkpoint, for any system."""
