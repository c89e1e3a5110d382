"""Sentences from rows of parallel lists, the layout of token classification data sets."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from flexao.errors import FlexaoError
from flexao.formats.gold_words import ROLES, GoldWord, gold_reading, group_sentences, role_of
from flexao.words import Reading, Sentence

_EXAMPLE = 'as in columns = ["form=tokens", "tag=pos_tags"]'


def parse_rows(
    rows: Iterable[tuple[int, Mapping[str, Any]]], source: str, columns: Sequence[str]
) -> Iterator[Sentence]:
    """Numbered rows of someone else's data set, whose class labels are names by now."""

    def words() -> Iterator[GoldWord | None]:
        names = None
        for number, row in rows:
            names = names or _choose_columns(list(row), columns, source)
            try:
                yield from _row_words(row, names, number)
            except ValueError as error:
                raise FlexaoError(str(error), source, number) from None
            yield None

    return group_sentences(words(), source)


def _choose_columns(present: list[str], columns: Sequence[str], source: str) -> dict[str, str]:
    by_lower = {name.lower(): name for name in present}
    names = {
        role: by_lower[name]
        for role, known in ROLES.items()
        for name in reversed(known)
        if name in by_lower
    }
    for position, column in enumerate(columns):
        label, _, name = column.rpartition("=")
        role = role_of(label or name) or (not label and position < 4 and list(ROLES)[position])
        if not role:
            raise FlexaoError(f"cannot tell what {column!r} holds: name it {_EXAMPLE}", source)
        if name not in present:
            raise FlexaoError(f"no column {name!r} (it has {', '.join(present)})", source)
        names[role] = name
    if not {"form", "tag"} <= names.keys():
        cause = f"say which of {', '.join(present)} hold the words and the tags, {_EXAMPLE}"
        raise FlexaoError(cause, source)
    return names


def _row_words(row: Mapping[str, Any], names: dict[str, str], number: int) -> Iterator[GoldWord]:
    lists = {role: row.get(name) for role, name in names.items()}
    forms, heads = lists.pop("form"), row.get("head")
    if not isinstance(forms, list):
        raise ValueError(f"{names['form']!r} must be a list of words")
    labels: dict[str, list[Any]] = {}
    for role, values in lists.items():
        if isinstance(values, list) and len(values) == len(forms):
            labels[role] = values
        elif values is not None or role == "tag":
            raise ValueError(f"{names[role]!r} must be a list of {len(forms)}, one for each word")
    for index, form in enumerate(forms):
        cells = {role: _text(values[index]) for role, values in labels.items()}
        # The hub's UD treebanks list a contraction, without tag or head, before its words.
        if (
            cells["tag"] == "_"
            and isinstance(heads, list)
            and heads[index : index + 1] in ([None], ["None"])
        ):
            continue
        if not isinstance(form, str) or not form.strip():
            raise ValueError(f"word {index + 1} is {form!r}")
        yield GoldWord(form.strip(), _reading(**cells), number)


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return "|".join(f"{name}={held}" for name, held in value.items() if held is not None)
    return "" if value is None else str(value)


@lru_cache(maxsize=1 << 15)
def _reading(tag: str, lemma: str = "", feats: str = "") -> Reading:
    if feats.startswith("{") or feats == "None":  # As the hub's UD treebanks print them.
        feats = "|".join(map("=".join, re.findall(r"""([\w\[\]]+)['"]: *['"]([^'"]+)""", feats)))
    return gold_reading(tag, lemma, feats)
