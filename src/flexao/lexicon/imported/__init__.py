"""Users' own lexicons: `--lexicon FILE`."""

from flexao.lexicon.imported.imported_lexicon import ImportedLexicon, open_lexicon

__all__ = ["ImportedLexicon", "open_lexicon"]
