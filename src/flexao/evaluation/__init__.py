"""Scores, comparisons between systems, and corpus statistics."""
