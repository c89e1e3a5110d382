"""A list of doubtful words, each in its context."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from flexao.formats.conllu_writer import token_rows
from flexao.formats.jsonl_writer import json_line, origin_fields, reading_fields
from flexao.formats.plain_words import label, percent, reading_name
from flexao.formats.table_writer import BOLD, DIM, YELLOW, paint
from flexao.formats.word_keys import WordKey, word_key
from flexao.formats.writer import Origin, field_text, visible
from flexao.words import Alternative, Reading, Sentence

_CONTEXT_TOKENS = 8
_ALTERNATIVES = 3
_NAMES = (
    "confidence", "sent_id", "id", "left", "token", "right", "form", "lemma", "upos", "feats",
    "other_probability", "other_lemma", "other_upos", "other_feats",
    "given_lemma", "given_upos", "given_feats", "start", "end", "file", "record", "fields",
    "case", "other_case", "hash", "offset",
)  # fmt: skip
_NUMBERS: dict[str, type] = {"confidence": float, "other_probability": float}
_NUMBERS |= dict.fromkeys(("id", "start", "end", "record", "offset"), int)
SHEET_COLUMNS = {name: _NUMBERS.get(name, str) for name in _NAMES}


class Doubt(NamedTuple):
    confidence: float
    origin: Origin
    number: int
    """Of its sentence."""
    given_id: str | None
    word_id: int
    left: str
    token: str
    right: str
    form: str
    start: int | None
    end: int | None
    reading: Reading
    alternatives: list[Alternative]
    given: Reading | None
    """What CoNLL-U input said."""
    key: WordKey

    @property
    def sent_id(self) -> str:
        return self.given_id or str(self.number)


def context_of(sentence: Sentence, index: int) -> tuple[str, str, str]:
    """The text to the left of a word's token, the token, and the text to its right."""
    tokens = list(token_rows(sentence))
    place = next(place for place, (_, _, end, _) in enumerate(tokens) if index < end)
    written = [form + " " * spaced for form, _, _, spaced in tokens]
    first, last, token = max(0, place - _CONTEXT_TOKENS), place + _CONTEXT_TOKENS, tokens[place][0]
    left = "… " * (first > 0) + "".join(written[first:place])
    right = "".join(written[place : last + 1])[len(token) :].rstrip()
    return left, token, right + " …" * (last + 1 < len(tokens))


def describe_doubt(
    given: Sentence, tagged: Sentence, index: int, number: int, origin: Origin
) -> Doubt:
    word = tagged.words[index]
    said = given.readings[index] if given.readings else None
    return Doubt(
        float(word.confidence), origin, number, tagged.comment("sent_id"), index + 1,
        *context_of(tagged, index), word.form, word.start, word.end,
        word.reading, word.alternatives[:_ALTERNATIVES],
        said if said and said.upos != "_" else None, word_key(tagged, index),
    )  # fmt: skip


def doubts_table(doubts: Sequence[Doubt], language: str, on_terminal: bool) -> Iterator[str]:
    for doubt in doubts:
        place = f"{doubt.origin.name} [{doubt.sent_id}:{doubt.word_id}]".lstrip()
        token = paint(f"⟦{visible(doubt.token)}⟧", f"{BOLD};{YELLOW}", on_terminal)
        yield f"{paint(visible(place), DIM, on_terminal)} {visible(doubt.left)}{token}"
        yield f"{visible(doubt.right)}\n"
        weighed = [(doubt.reading, doubt.confidence), *doubt.alternatives]
        lines = [(percent(p), r) for rank, (r, p) in enumerate(weighed) if rank < 2 or p >= 0.01]
        if doubt.given:
            lines.append((label("given", language), doubt.given))
        width = 4 + max(len(mark) for mark, _ in lines)
        for mark, reading in lines:
            yield (
                visible(f"{mark:>{width}}  {reading.lemma}: {reading_name(reading, language)}")
                + "\n"
            )
        yield "\n"


def sheet_row(doubt: Doubt) -> list[Any]:
    """Under `SHEET_COLUMNS`."""
    other, probability = doubt.alternatives[0] if doubt.alternatives else (None, 0.0)
    return [
        round(doubt.confidence, 4), doubt.sent_id, doubt.word_id,
        doubt.left.strip(), doubt.token, doubt.right.strip(), doubt.form, *doubt.reading[:3],
        other and round(float(probability), 4), *(other or [None] * 3)[:3],
        *(doubt.given or [None] * 3)[:3], doubt.start, doubt.end,
        doubt.origin.file, doubt.origin.record, field_text(doubt.origin.fields or None),
        doubt.reading.case, other and other.case, doubt.key.hash, doubt.key.offset,
    ]  # fmt: skip


def doubts_jsonl(doubts: Sequence[Doubt]) -> Iterator[str]:
    for doubt in doubts:
        copied = ("left", "token", "right", "form", "start", "end")
        yield json_line(
            {
                "confidence": round(doubt.confidence, 4),
                "sent_id": doubt.sent_id,
                "id": doubt.word_id,
                **origin_fields(doubt.origin),
                **{name: getattr(doubt, name) for name in copied},
                **reading_fields(doubt.reading),
                "alternatives": [
                    {**reading_fields(reading), "probability": round(float(probability), 4)}
                    for reading, probability in doubt.alternatives
                ],
                "given": doubt.given and reading_fields(doubt.given),
                "hash": doubt.key.hash,
                "offset": doubt.key.offset,
            }
        )
