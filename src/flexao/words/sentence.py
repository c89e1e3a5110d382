"""A sentence, stored by column so that tagging builds no object per word."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Protocol

from flexao.words.reading import UNSTATED, Reading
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


class Tree(NamedTuple):
    """A head and a relation for each word. Heads count words from 1, and 0 is the root."""

    heads: Sequence[int]
    deprels: Sequence[str]


class Normaliser(Protocol):
    """Gives the `norm` and the `base` of each word of a tagged sentence."""

    def norms(self, sentence: "Sentence") -> Sequence[str]: ...

    def bases(self, sentence: "Sentence") -> Sequence[str]: ...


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
    normaliser: Normaliser | None = field(default=None, compare=False)
    """Set by tagging. Without it, `Norm=` and `Base=` are read from MISC."""
    parse: Tree | None = None
    """Set by `attach`. To see a treebank's tree as well, ask `tree` or `arc`."""
    _norms: Sequence[str] | None = field(default=None, init=False, compare=False)
    _bases: Sequence[str] | None = field(default=None, init=False, compare=False)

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

    @property
    def norms(self) -> Sequence[str]:
        """Each word in today's standard spelling."""
        if self._norms is None:
            if self.normaliser is None:
                return self._from_misc("Norm=", self.forms)
            self._norms = self.normaliser.norms(self)
        return self._norms

    @property
    def bases(self) -> Sequence[str]:
        """Each word's lemma without its degree."""
        if self._bases is None:
            if self.normaliser is None:
                lemmas = [reading.lemma for reading in self.readings]
                return self._from_misc("Base=", lemmas or [UNSTATED] * len(self.forms))
            self._bases = self.normaliser.bases(self)
        return self._bases

    def _from_misc(self, key: str, defaults: Sequence[str]) -> Sequence[str]:
        values = list(defaults)
        for index, columns in enumerate(self.columns or ()):
            if key in columns.misc:
                stated = (item for item in columns.misc.split("|") if item.startswith(key))
                values[index] = next(stated, "").removeprefix(key) or values[index]
        return values

    def tagged(
        self, readings: list[Reading], weigh: Weigh, normaliser: Normaliser | None = None
    ) -> "Sentence":
        """A copy with these readings."""
        return Sentence(
            self.forms, self.text, readings, self.multiwords, self.spans, self.space_after,
            self.comments, self.columns, self.empty_nodes, weigh, {}, normaliser, self.parse,
        )  # fmt: skip

    def attach(self, heads: Iterable[int], deprels: Iterable[str]) -> None:
        """Give it this tree, in place of any that it was read with and of its enhanced graph."""
        tree = Tree(list(map(int, heads)), list(deprels))
        if not len(tree.heads) == len(tree.deprels) == len(self.forms):
            raise ValueError("a tree needs one head and one relation for each word")
        self.parse = tree
        if self.columns is not None:  # A tagged copy shares the old list with its original.
            self.columns = [
                Columns(kept.xpos, str(head), deprel, "_", kept.misc)
                for kept, head, deprel in zip(self.columns, *tree, strict=True)
            ]
            self.empty_nodes = {}

    def arc(self, index: int) -> tuple[int | None, str | None]:
        """A word's head and relation, as parsed or as read; None for what is not stated."""
        if self.columns is not None:
            _, head, deprel, _, _ = self.columns[index]
            return int(head) if head.isdecimal() else None, None if deprel == "_" else deprel
        if self.parse is None:
            return None, None
        return self.parse.heads[index], self.parse.deprels[index]

    @property
    def tree(self) -> Tree | None:
        """None unless each word has a relation, and a head in the sentence. It may hold a cycle."""
        if self.columns is None:
            return self.parse
        heads, deprels = [], []
        for head, deprel in map(self.arc, range(len(self.forms))):
            if head is None or head > len(self.forms) or deprel is None:
                return None
            heads.append(head)
            deprels.append(deprel)
        return Tree(heads, deprels)

    def comment(self, key: str) -> str | None:
        """The value of a `# key = value` comment."""
        for line in self.comments:
            name, equals, value = line[1:].partition("=")
            if equals and name.strip() == key:
                return value.strip()
        return None

    def __reduce__(self) -> tuple[Any, ...]:
        # What is computed on demand would drag the tagger's caches along, so compute it.
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.init}
        if self.spans is not None:
            values["spans"] = list(self.spans)
        if self.weigh is not None:
            values["weigh"] = list(map(self.weigh, range(len(self.forms)))).__getitem__
        if self.normaliser is not None:
            values["normaliser"] = _Normalised(self.norms, self.bases)
        return Sentence, tuple(values.values())

    def __repr__(self) -> str:
        return f"Sentence({self.text or ' '.join(self.forms)!r})"


class _Normalised(NamedTuple):
    """What a normaliser said of one sentence, to be pickled in its place."""

    stated_norms: Sequence[str]
    stated_bases: Sequence[str]

    def norms(self, sentence: Sentence) -> Sequence[str]:
        return self.stated_norms

    def bases(self, sentence: Sentence) -> Sequence[str]:
        return self.stated_bases
