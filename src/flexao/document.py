"""A tagged text."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from flexao.words import Sentence, Token, Word

if TYPE_CHECKING:
    from flexao.noun_chunks import NounChunk


@dataclass(slots=True)
class Document:
    sentences: list[Sentence]
    text: str | None = field(default=None, repr=False)
    """The string that offsets point into."""

    @property
    def words(self) -> list[Word]:
        return [word for sentence in self.sentences for word in sentence.words]

    @property
    def tokens(self) -> list[Token]:
        return [token for sentence in self.sentences for token in sentence.tokens]

    @property
    def noun_chunks(self) -> "list[NounChunk]":
        """The base noun phrases, in order. They need `flexao.load(parse=True)`."""
        from flexao.noun_chunks import noun_chunks

        return [chunk for s in self.sentences if s.forms for chunk in noun_chunks(s)]

    def to_conllu(self) -> str:
        from flexao.formats.conllu_writer import write_conllu

        return "".join(write_conllu(self.sentences))

    def to_records(self) -> list[dict[str, Any]]:
        """A flat dict for each word, all with the same keys: ready for pandas or polars."""
        from flexao.formats.word_rows import word_records

        senses = any(sentence.senses for sentence in self.sentences)
        parse = any(sentence.parse for sentence in self.sentences)
        return list(word_records(self.sentences, senses, parse))

    def _repr_html_(self) -> str:
        from flexao.formats.html_writer import notebook_html

        return notebook_html(self.sentences)
