"""From the scores of admissible readings to choices and probabilities."""
