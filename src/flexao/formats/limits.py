"""Sizes far above real use, past which input is refused rather than held in memory."""

MAX_LINE_CHARACTERS = 16_000_000
"""For input that is read a line or a record at a time. Running text has no such limit."""
MAX_WORD_CHARACTERS = 10_000
MAX_SENTENCE_WORDS = 10_000
"""For sentences that the input delimits, which cannot be cut."""
