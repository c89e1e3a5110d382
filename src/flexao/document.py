"""A tagged text."""

from dataclasses import dataclass, field

from flexao.words import Sentence, Token, Word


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

    def to_conllu(self) -> str:
        from flexao.formats.conllu_writer import write_conllu

        return "".join(write_conllu(self.sentences))

    def _repr_html_(self) -> str:
        from flexao.formats.html_writer import notebook_html

        return notebook_html(self.sentences)
