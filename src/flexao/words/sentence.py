"""A sentence, stored by column so that tagging builds no object per word."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from flexao.words.reading import Reading
from flexao.words.views import Token, Word

Weigh = Callable[[int], Sequence[tuple[Reading, float]]]
"""Given a word's index, every reading that competed for it, with its probability."""


class Multiword(NamedTuple):
    """A token that holds several words: `no`, `vê-la`."""

    form: str
    size: int
    columns: str | None = None
    """Columns 3 to 10 of its line, when it was read from CoNLL-U."""


class Columns(NamedTuple):
    """The CoNLL-U columns of a word that are not part of its reading."""

    xpos: str = "_"
    head: str = "_"
    deprel: str = "_"
    deps: str = "_"
    misc: str = "_"


@dataclass(slots=True, repr=False)
class Sentence:
    """`words`, `tokens` and `text` are public. The lists run parallel to `forms`."""

    forms: list[str]
    text: str = ""
    """As written, with each run of white space as one space."""
    readings: list[Reading] = field(default_factory=list)
    """Gold or predicted; empty until then."""
    multiwords: dict[int, Multiword] = field(default_factory=dict)
    """By the index of their first word."""
    spans: Sequence[tuple[int, int]] | None = None
    """Each word's token, as offsets into the user's string. May be computed on demand."""
    space_after: Sequence[bool] | None = None
    """Whether a space follows each word's token. None: always, or as `columns` say."""
    comments: list[str] = field(default_factory=list)
    """Whole CoNLL-U comment lines, `#` included."""
    columns: list[Columns] | None = None
    empty_nodes: dict[int, list[str]] = field(default_factory=dict)
    """Whole CoNLL-U lines, by the number of words before them."""
    weigh: Weigh | None = field(default=None, compare=False)
    """Set by tagging, and only by it."""
    senses: dict[int, str] = field(default_factory=dict)

    @property
    def words(self) -> list[Word]:
        return [Word(self, index) for index in range(len(self.forms))]

    @property
    def tokens(self) -> list[Token]:
        words, tokens, index = self.words, [], 0
        while index < len(words):
            form, size, _ = self.multiwords.get(index) or Multiword(self.forms[index], 1)
            tokens.append(Token(form, words[index : index + size]))
            index += size
        return tokens

    def tagged(self, readings: list[Reading], weigh: Weigh) -> "Sentence":
        """A copy with these readings."""
        return Sentence(
            self.forms, self.text, readings, self.multiwords, self.spans, self.space_after,
            self.comments, self.columns, self.empty_nodes, weigh,
        )  # fmt: skip

    def comment(self, key: str) -> str | None:
        """The value of a `# key = value` comment."""
        for line in self.comments:
            name, equals, value = line[1:].partition("=")
            if equals and name.strip() == key:
                return value.strip()
        return None

    def __reduce__(self) -> tuple[Any, ...]:
        # What is computed on demand would drag the tagger's caches along, so compute it.
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        if self.spans is not None:
            values["spans"] = list(self.spans)
        if self.weigh is not None:
            values["weigh"] = list(map(self.weigh, range(len(self.forms)))).__getitem__
        return Sentence, tuple(values.values())

    def __repr__(self) -> str:
        return f"Sentence({self.text or ' '.join(self.forms)!r})"
