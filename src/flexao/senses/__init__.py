"""Verb sense disambiguation: the classical systems of Pires (2017) and a neural head."""
