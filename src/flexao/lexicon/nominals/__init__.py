"""Nouns and adjectives: their endings, their inventory, and how it is compiled."""
