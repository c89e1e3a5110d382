"""The factorised heads. Each scores one part of a reading, and a reading's score is their sum.

To add a head, add a line to `HEADS`. A checkpoint stores the heads that it was trained with.
"""

from collections.abc import Sequence
from functools import lru_cache
from os.path import commonprefix
from string import Formatter
from typing import NamedTuple

from flexao.words import VERBS, Features, Reading


class Head(NamedTuple):
    name: str
    template: str
    """Spells the class that a reading falls in. Its fields are any UD feature, `upos`, `feats`,
    `case`, `degree`, `lemma` (see `lemma_class`) and `rest`: the features that no head names."""
    least_count: int = 0
    """Classes that are right less often in training share one output."""


HEADS = (
    Head("category", "{upos}"),  # first, since the CRF reads it
    Head("mood-tense-number", "{VerbForm}.{Mood}.{Tense}.{Number}"),
    Head("person", "{Person}"),
    Head("gender", "{Gender}"),
    Head("case", "{case}.{Case}"),
    Head("rest", "{rest}"),
    Head("joint", "{upos} {feats} {case} {degree}", least_count=4),
    Head("lemma", "{lemma}", least_count=4),
)


class Parts(NamedTuple):
    """All that the heads may know of a reading."""

    upos: str
    feats: Features
    case: str | None
    degree: str | None
    lemma: str
    """Its `lemma_class`."""


def classify(heads: tuple[Head, ...], parts: Parts) -> list[str]:
    """The name of the output that scores `parts` in each head: `person:3`."""
    named = _named_fields(heads)
    rest = "|".join(f"{name}={value}" for name, value in parts.feats.items() if name not in named)
    given = {**dict(parts.feats.items()), **parts._asdict(), "rest": rest}
    fields = {name: given.get(name) or "" for name in named}
    return [f"{head.name}:{head.template.format_map(fields)}" for head in heads]


@lru_cache(maxsize=8)
def _named_fields(heads: Sequence[Head]) -> frozenset[str]:
    return frozenset(
        field for head in heads for _, field, _, _ in Formatter().parse(head.template) if field
    )


def lemma_class(form: str, reading: Reading, rival_verbs: bool) -> str:
    """The verb itself where verbs share the form (ser, ir); otherwise, how to get the lemma."""
    lemma = reading.lemma
    if reading.upos in VERBS:
        return f"verb {lemma}" if rival_verbs else "verb"
    return "same" if lemma == form else _edit(form, lemma)


@lru_cache(maxsize=64)
def _edit(form: str, lemma: str) -> str:
    casing = "lower" if lemma.islower() else "upper" if lemma.isupper() else "title"
    form, lemma = form.lower(), lemma.lower()
    shared = len(commonprefix([form, lemma]))
    return f"{casing} -{form[shared:]} +{lemma[shared:]}"
