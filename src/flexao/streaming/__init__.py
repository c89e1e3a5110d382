"""Tagging input of any size: files into passages, passages through workers, results in order."""
