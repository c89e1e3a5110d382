"""Matches in their context, and the ways to show them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from json.encoder import encode_basestring
from typing import Any, NamedTuple

from flexao.formats.jsonl_writer import json_line, origin_fields
from flexao.formats.plain_words import label, place_name
from flexao.formats.sheets import open_sheet, write_all
from flexao.formats.table_writer import DIM, pad, paint, width_of
from flexao.formats.word_rows import TREE_COLUMNS, Layout
from flexao.formats.writer import PLACES, Origin, Output, Remembered, encode, place_of, visible
from flexao.search.attributes import Words
from flexao.search.patterns import find
from flexao.search.query import parse_query
from flexao.search.reading import Sentences
from flexao.streaming.rendering import Carry, check_carried, only_carried
from flexao.words import Features

_ATTRIBUTES = ("form", "lemma", "upos", "tag", "feats")
_COLUMNS: dict[str, type] = {"sent_id": str, "id": int}
_COLUMNS |= dict.fromkeys(("left", "match", "right", *_ATTRIBUTES), str)
_PLACES = ("doc", *PLACES)
_PIPE_WIDTH, _MATCH_STYLE = 120, "1;31"


class Match(NamedTuple):
    sentence: str | int
    """Its id, or else its number."""
    origin: Origin
    place: dict[str, str]
    id: int
    """Of the first word."""
    left: str
    match: str
    """Whole tokens: `no`, where only its `o` matched. The three join into the text."""
    right: str
    words: list[str]
    """The `_ATTRIBUTES` of each word that matched, and with `parse` its arc, with tabs between."""
    span: tuple[int, int] | None


@dataclass(frozen=True)
class Search:
    query: str
    context: int
    shortest: bool = False
    carry: Carry = None
    parse: bool = False


class EnoughMatches(Exception):
    """Ends the reading."""


class Concordance:
    def __init__(
        self, search: Search, limit: int | None, name: str, output: Output, language: str
    ) -> None:
        self._search, self._limit = search, limit
        self._name, self._output, self._language = name, output, language
        self._stack = ExitStack()
        self._show: Callable[[list[Match]], object] | None = None
        self._sentences = self.words = self.matches = 0

    def __enter__(self) -> "Concordance":
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        if kind not in (None, EnoughMatches):
            return bool(self._stack.__exit__(kind, error, traceback))
        if self._show is None:
            self._open(Origin())
        self._stack.close()
        return True

    def task(self, first: Origin) -> Callable[[Sentences], tuple[int, int, list[Match]]]:
        self._open(check_carried(first, self._search.carry))
        return partial(_matches, self._search)

    def deliver(self, result: tuple[int, int, list[Match]]) -> None:
        assert self._show is not None
        sentences, words, matches = result
        matches = [
            m if isinstance(m.sentence, str) else Match(m.sentence + self._sentences, *m[1:])
            for m in matches[: self._limit and self._limit - self.matches]
        ]
        self._sentences += sentences
        self.words += words
        self.matches += len(matches)
        self._show(matches)
        if self.matches == self._limit:
            raise EnoughMatches

    def _open(self, first: Origin) -> None:
        if self._name == "table":
            self._show = _Lines(self._output).show
        elif self._name == "html":
            page = _page(self._output, self._search.query, self._language)
            self._show = self._stack.enter_context(page)
        elif self._name == "jsonl":
            self._show = lambda matches: write_all(self._output, _json_lines(matches))
        else:
            arcs = dict.fromkeys(TREE_COLUMNS if self._search.parse else (), str)
            layout = Layout(_COLUMNS | arcs, first, _PLACES)
            sheet = open_sheet(self._name, self._output, layout.columns())
            add = self._stack.enter_context(sheet).add
            self._show = lambda matches: add(_row(match, layout) for match in matches)


def _matches(search: Search, sentences: Sentences) -> tuple[int, int, list[Match]]:
    pattern, number, size = parse_query(search.query), 0, 0
    matches: list[Match] = []
    for number, (origin, words) in enumerate(sentences, 1):
        size += words.size
        if spans := find(pattern, words, words.size, search.shortest):
            origin = only_carried(origin, search.carry)
            matches += _described(words, spans, words.sent_id or number, origin, search)
    return number, size, matches


def _described(
    words: Words, spans: Iterable[tuple[int, int]], name: str | int, origin: Origin, search: Search
) -> Iterator[Match]:
    tokens, place = words.tokens(), place_of(words.comments.split("\n"))
    context, labels = search.context, words.labels_and_arc if search.parse else words.labels
    if words.doc:
        place = {"doc": words.doc} | place
    text, at = "".join(tokens), [0, *accumulate(map(len, tokens))]
    for start, end in spans:
        first = start
        while not tokens[first]:
            first -= 1
        match = text[at[first] : at[end]].rstrip(" ")
        left = text[at[first - context] if first > context else 0 : at[first]]
        right = text[at[first] + len(match) : at[min(end + context, words.size)]].rstrip(" ")
        yield Match(
            name, origin, place, start + 1, left, match, right,
            list(map(labels, range(start, end))),
            (words.spans[start][0], words.spans[end - 1][1]) if words.spans else None,
        )  # fmt: skip


def _row(match: Match, layout: Layout) -> list[Any]:
    columns = zip(*[word.split("\t") for word in match.words], strict=True)
    return [
        str(match.sentence), match.id, match.left.rstrip(), match.match, match.right.lstrip(),
        *map(" ".join, columns),
        *layout.carried(match.origin), *map(match.place.get, _PLACES),
    ]  # fmt: skip


def _word_json(labels: str) -> str:
    word: dict[str, Any] = dict(
        zip((*_ATTRIBUTES, *TREE_COLUMNS), labels.split("\t"), strict=False)
    )
    if "head" in word:
        word["head"] = int(word["head"]) if word["head"].isdecimal() else None
    return json_line(word | {"feats": dict(Features(word["feats"]).items())})[:-1]


_WORD_JSON = Remembered(_word_json)


def _json_string(text: str) -> str:
    return encode_basestring(text) if text.isprintable() else json_line(text)[:-1]


def _json_lines(matches: Iterable[Match]) -> Iterator[str]:
    """Pieced together, as a common word makes this most of the work."""
    about, last_place = "", None
    for sentence, origin, place, word, left, match, right, words, span in matches:
        if place is not last_place:  # The matches of a sentence share theirs.
            about = json_line({"sent_id": str(sentence), **origin_fields(origin), **place})[:-2]
            last_place = place
        start, end = span or ("null", "null")
        yield (
            f'{about},"id":{word},"left":{_json_string(left)},"match":{_json_string(match)}'
            f',"right":{_json_string(right)},"start":{start},"end":{end}'
            f',"words":[{",".join(map(_WORD_JSON.__getitem__, words))}]}}\n'
        )


def _where(match: Match) -> str:
    sentence, doc = str(match.sentence), match.place.get("doc", "")
    source = (match.origin.file, doc * (not sentence.startswith(f"{doc}-")))
    return ":".join(filter(None, (*source, sentence) if doc else (match.origin.name, sentence)))


def _place(match: Match) -> dict[str, str]:
    return {name: value for name, value in match.place.items() if name != "doc"}


class _Lines:
    """Key word in context. The first matches set the margin, so that the rest can stream."""

    def __init__(self, output: Output) -> None:
        self._output, self._margin = output, 0
        self._coloured = bool(paint("", _MATCH_STYLE, output.width is not None))

    def show(self, matches: list[Match]) -> None:
        if not matches:
            return
        terminal, width = self._output.width is not None, self._output.width or _PIPE_WIDTH
        wheres = [_shown(" ".join([_where(m), *_place(m).values()])) for m in matches]
        self._margin = self._margin or min(
            max(map(len, wheres)) + 3, width // (3 if terminal else 1)
        )
        side, lines = max(4, (width - self._margin * terminal) // 2 - 8), []
        for where, match in zip(wheres, matches, strict=True):
            left, middle, right = _shown(match.left), _shown(match.match), _shown(match.right)
            if not self._coloured:
                middle = f"⟦{middle}⟧"
            if terminal:
                where = _fitted(where, self._margin - 1, keep_end=True)
                right = _fitted(right, width - self._margin - side - width_of(middle))
            left = _fitted(left, side, keep_end=True)
            lines.append(
                paint(pad(where + " ", self._margin), DIM, terminal)
                + f"{pad(left, side, right=True)}{paint(middle, _MATCH_STYLE, terminal)}{right}\n"
            )
        self._output.write(encode("".join(lines)))


def _shown(text: str) -> str:
    return text if text.isprintable() else visible(text)


def _fitted(text: str, width: int, keep_end: bool = False) -> str:
    if width_of(text) <= width:
        return text
    kept = (text[::-1] if keep_end else text)[: max(0, width - 1)]
    while kept and width_of(kept) >= width:
        kept = kept[:-1]
    return "…" + kept[::-1] if keep_end else kept + "…"


@contextmanager
def _page(output: Output, query: str, language: str) -> Iterator[Callable[[list[Match]], None]]:
    from flexao.formats.html_writer import escape, page_head

    count = 0

    def show(matches: list[Match]) -> None:
        nonlocal count
        count += len(matches)
        output.write(encode("".join(map(row, matches))))

    def row(match: Match) -> str:
        where = " · ".join(filter(None, (_where(match), place_name(_place(match), language))))
        readings = "\n".join(match.words).replace("\t", " ")
        return (
            f'<tr><td class="fx-place">{escape(where)}<td class="fx-left">{escape(match.left)}'
            f'<td class="fx-match" title="{escape(readings)}">{escape(match.match)}'
            f'<td class="fx-right">{escape(match.right)}\n'
        )

    head = page_head(f"{label('concordance', language)}: {query}", language)
    head += f'<p class="fx-note"><code>{escape(query)}</code></p>\n'
    output.write(encode(f'{head}<table class="fx-matches" lang="pt">\n'))
    yield show
    total = f'<p class="fx-note">{label("matches", language)}: {count}</p>'
    output.write(encode(f"</table>\n{total}\n</body>\n</html>\n"))
