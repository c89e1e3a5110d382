"""Concordances and frequency lists by CQL."""
