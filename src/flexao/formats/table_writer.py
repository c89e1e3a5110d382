"""Aligned columns for people to read."""

import os
import re
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from flexao.formats.conllu_writer import spell_out, token_rows
from flexao.formats.plain_words import (
    DOUBTFUL_BELOW,
    arc_name,
    category_of,
    inflection_name,
    label,
    norm_and_base,
    percent,
    place_name,
)
from flexao.formats.writer import NUMBER, Origin, Writer, field_text, place_of, visible
from flexao.words import Sentence, Word

BOLD, DIM, YELLOW = "1", "2", "33"
_GAP = "  "
_WIDEST_COLUMN = 30
"""A longer cell, such as a URL, runs over instead of widening every row."""
_NARROWEST_WRAP = 20
_ROOM_FOR_TAGS, _ROOM_FOR_ARCS = 110, 25
_NOT_ONE_CELL = re.compile("[^ -~¡-¬®-ɏ–-…€⟦⟧]")


def paint(text: str, style: str, on_terminal: bool) -> str:
    wanted = on_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return f"\x1b[{style}m{text}\x1b[0m" if wanted and style else text


def width_of(text: str) -> int:
    """In cells of a terminal. Latin letters and their punctuation need no looking up."""
    return cell_len(text) if _NOT_ONE_CELL.search(text) else len(text)


def pad(text: str, width: int, right: bool = False) -> str:
    room = " " * (width - width_of(text))
    return room + text if right else text + room


class TableWriter(Writer):
    def opening(self, origin: Origin) -> str:
        lines = [f"== {origin.name}"]
        lines += [f"{name}: {field_text(value)}" for name, value in origin.fields.items()]
        return "".join(self._line(visible(line), DIM) for line in lines) + "\n"

    empty_record = opening

    def harmless(self, text: str) -> str:
        return text  # Its only escapes are its own colours.

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        names = ["word", "lemma", "category", "confidence", "inflection"]
        if self.width is None or self.width >= _ROOM_FOR_TAGS + _ROOM_FOR_ARCS * self.parse:
            names.insert(3, "tag")
        if self.senses:
            names.insert(2, "sense")
        if self.parse:
            names.insert(names.index("category") + 1, "relation")
            names.insert(0, "id")
        rows, words = [([label(name, self.language) for name in names], DIM)], sentence.words
        for token, first, end, _ in token_rows(sentence):
            if end - first > 1:
                cells = dict.fromkeys(names, "") | {"word": token}
                rows.append(([visible(cells[name]) for name in names], ""))
            for number, word in enumerate(words[first:end], first + 1):
                cells = self._cells(word, indent="  " * (end - first > 1))
                if self.parse:
                    cells |= {"id": str(number), "relation": arc_name(word, sentence)}
                style = YELLOW if word.confidence < DOUBTFUL_BELOW else ""
                rows.append(([visible(cells[name]) for name in names], style))
        sent_id = visible(sentence.comment("sent_id") or "") or NUMBER
        title = self._line(f"[{sent_id}] {visible(sentence.text or spell_out(sentence))}", BOLD)
        if place := place_of(sentence.comments):
            title += self._line(visible(place_name(place, self.language)), DIM)
        return f"{title}{self._aligned(rows)}\n"

    def _cells(self, word: Word, indent: str) -> dict[str, str]:
        confidence = word.confidence
        said = [inflection_name(word.reading, self.language), *norm_and_base(word, self.language)]
        return {
            "word": indent + word.form,
            "lemma": word.lemma,
            "sense": word.sense or "",
            "category": category_of(word.reading, self.language),
            "tag": word.tag,
            "confidence": f"{percent(confidence):>4}" + "?" * (confidence < DOUBTFUL_BELOW),
            "inflection": "; ".join(filter(None, said)),
        }

    def _aligned(self, rows: Sequence[tuple[list[str], str]]) -> str:
        """The last column wraps under itself."""
        columns = list(zip(*(cells for cells, _ in rows), strict=True))[:-1]
        widths = [max(n for n in map(cell_len, c) if n <= _WIDEST_COLUMN) for c in columns]
        indent = sum(widths) + len(_GAP) * len(widths)
        room = (self.width or 0) - indent
        lines = []
        for (*cells, last), style in rows:
            parts = textwrap.wrap(last, room) if _NARROWEST_WRAP <= room < len(last) else [last]
            start = _GAP.join([*map(pad, cells, widths), ""])
            lines.append(self._line(start + f"\n{' ' * indent}".join(parts), style))
        return "".join(lines)

    def _line(self, text: str, style: str) -> str:
        return paint(text.rstrip(), style, self.width is not None) + "\n"
