"""Sizes far above real use, past which input is refused rather than held in memory."""

MAX_LINE_CHARACTERS = 16_000_000
"""For input that is read a line or a record at a time. Running text has no such limit."""
MAX_WORD_CHARACTERS = 10_000
MAX_SENTENCE_WORDS = 10_000
"""For sentences that the input delimits, which cannot be cut."""
MAX_DOCUMENT_BYTES = 256_000_000
"""For what is read whole: as stored, and again as unpacked or as extracted."""
MAX_ELEMENTS = 5_000_000
"""In one XML document."""
MAX_DEPTH = 200
"""Of JSON, XML and RTF."""
MAX_SHEET_CELLS = 50_000_000
"""From the first row and column of a sheet to its last, empty cells included."""
