"""A corpus as CoNLL-U with a sheet's corrections, written only once every row has its word."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import IO, NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.amending import amended, corrected_reading
from flexao.formats.conllu_writer import ConlluWriter
from flexao.formats.corpus import with_stated_case
from flexao.formats.corrections import Correction, find_word, words_spelt
from flexao.formats.doubts_writer import context_of
from flexao.formats.word_keys import sentence_hash
from flexao.formats.writer import NUMBER, Origin
from flexao.streaming.output import encode
from flexao.streaming.passages import Passage
from flexao.streaming.run import Tagged, Task
from flexao.words import UD_CATEGORIES, Reading, Sentence
from flexao.words.reading import UNSTATED

_COPY_BYTES = 1 << 20
_LINES_NAMED = 20


class _Held(NamedTuple):
    """A sentence that a row may be about."""

    sentence: Sentence
    tagged: Sentence
    number: int
    origin: Origin
    opens: bool
    start: int
    """In the draft."""

    @property
    def sent_id(self) -> str:
        return _plain_id(self.sentence.comment("sent_id") or str(self.number))

    def rendered(self, sentence: Sentence) -> bytes:
        writer = ConlluWriter()
        text = (writer.first_sentence if self.opens else writer.sentence)(sentence, self.origin)
        return encode(text.replace(NUMBER, str(self.number)))


class Correcting:
    """Keeps in memory only the sentences that rows name; the rest wait in `draft`."""

    def __init__(self, rows: Sequence[Correction], draft: IO[bytes]) -> None:
        self._rows, self._draft, self._count = rows, draft, 0
        self._by_hash: dict[str, list[_Held]] = {row.hash: [] for row in rows if row.hash}
        self._by_id: dict[str, list[_Held]] = {_id_of(row): [] for row in rows if _id_of(row)}

    def task(self, first: Origin) -> Task:
        return list

    def deliver(self, result: list[tuple[Passage, Tagged]]) -> None:
        for passage, sentences in result:
            for place, (given, tagged) in enumerate(sentences):
                self._count += 1
                sentence = with_stated_case(given) if _is_tagged(given) else tagged
                opens, start = passage.opens and not place, self._draft.tell()
                held = _Held(sentence, tagged, self._count, passage.origin, opens, start)
                self._draft.write(held.rendered(sentence))
                if held.sent_id in self._by_id:
                    self._by_id[held.sent_id].append(held)
                if self._by_hash and (hash := sentence_hash(sentence)) in self._by_hash:
                    self._by_hash[hash].append(held)

    def finish(self, write: Callable[[bytes], object]) -> int:
        """Write the corrected corpus, and return how many words changed."""
        placed, changed, end = self._placed(), 0, self._draft.tell()
        self._draft.seek(0)
        for held, words in (placed[number] for number in sorted(placed)):
            readings = {i: _reading(held, i, rows) for i, rows in words.items()}
            changes = {i: r for i, r in readings.items() if r[:4] != held.sentence.readings[i][:4]}
            changed += len(changes)
            self._copy(held.start, write)
            self._draft.seek(held.start + len(held.rendered(held.sentence)))
            write(held.rendered(amended(held.sentence, changes)))
        self._copy(end, write)
        return changed

    def _copy(self, end: int, write: Callable[[bytes], object]) -> None:
        while data := self._draft.read(min(_COPY_BYTES, end - self._draft.tell())):
            write(data)

    def _placed(self) -> dict[int, tuple[_Held, dict[int, list[Correction]]]]:
        """By the number of their sentence and the index of their word."""
        placed: dict[int, tuple[_Held, dict[int, list[Correction]]]] = {}
        faults: list[tuple[int, FlexaoError]] = []
        for row in self._rows:
            try:
                for held, index in self._words(row):
                    checked = _in_tagset(row, held.tagged.readings[index])
                    _, words = placed.setdefault(held.number, (held, defaultdict(list)))
                    words[index].append(checked)
            except FlexaoError as error:
                faults.append((row.line, error))
        if faults:
            lines = [str(line) for line, _ in faults[1:]]
            named = ", ".join(lines[:_LINES_NAMED]) + ", …" * (len(lines) > _LINES_NAMED)
            others = f" ({len(faults)} rows are at fault; the others are on lines {named})"
            raise FlexaoError(f"{faults[0][1]}{others if lines else ''}")
        return placed

    def _words(self, row: Correction) -> list[tuple[_Held, int]]:
        """Several only where the corpus repeats a sentence and the row does not tell them apart."""
        sent_id, file = _id_of(row), row.cell("file")
        named = self._by_id.get(sent_id, [])
        found = self._by_hash[row.hash] if row.hash else named
        found = [held for held in found if held.origin.file == file] or found
        found = [held for held in found if held.sent_id == sent_id] or found
        if not found and named:
            cause = "empty the row's hash to apply it anyway"
            raise row.error(f"the text of sentence {sent_id} has changed: {cause}")
        if not found:
            raise row.error(f"the corpus has no sentence {row.cell('sent_id') or row.hash}")
        words, faults = [], []
        for held in found:
            try:
                words.append((held, _word_index(row, held)))
            except FlexaoError as error:
                faults.append(error)
        if not words:
            raise faults[0]
        return words


def _is_tagged(sentence: Sentence) -> bool:
    tags = [reading.upos for reading in sentence.readings]
    return any(tag != UNSTATED for tag in tags + [each.xpos for each in sentence.columns or ()])


def _id_of(row: Correction) -> str:
    return _plain_id(row.cell("sent_id"))


def _plain_id(sent_id: str) -> str:
    """A spreadsheet saves 007 as 7, or as 7.0."""
    number = re.fullmatch(r"0*([0-9]+)(?:[.,]0+)?", sent_id)
    return number[1] if number else sent_id


def _word_index(row: Correction, held: _Held) -> int:
    sentence, place = held.sentence, f"sentence {held.sent_id}"
    if row.word_id is None or not row.cell("sent_id"):
        return find_word(row, sentence)
    index = row.word_id - 1
    if not 0 <= index < len(sentence.forms):
        raise row.error(f"{place} has no word {row.word_id}")
    if index not in words_spelt(row.form, sentence):
        raise row.error(f"word {row.word_id} of {place} is {sentence.forms[index][:40]!r}")
    if "hash" not in row.cells:  # Then only the context can show that this is another text.
        left, _, right = map(_letters, context_of(sentence, index))
        before, after = _letters(row.cell("left")), _letters(row.cell("right"))
        same_left = left.endswith(before) or before.endswith(left)
        if not (same_left and (right.startswith(after) or after.startswith(right))):
            raise row.error(f"the words around it in {place} are not the row's left and right")
    return index


def _letters(text: str) -> str:
    """What every encoding and spreadsheet keeps."""
    return re.sub("[^a-z]", "", text.lower())


def _in_tagset(row: Correction, predicted: Reading) -> Correction:
    """Which tags there are is known only once the model is open."""
    if predicted.own_tagset:
        return row
    for tag in row.label.upos:
        if tag.upper() not in UD_CATEGORIES:
            raise row.error(f"upos must be one of {', '.join(UD_CATEGORIES)}, not {tag[:40]!r}")
    return row._replace(label=row.label._replace(upos=frozenset(map(str.upper, row.label.upos))))


def _reading(held: _Held, index: int, rows: Sequence[Correction]) -> Reading:
    word = held.tagged.words[index]
    given = held.sentence.readings[index]._replace(own_tagset=word.reading.own_tagset)
    is_given = held.sentence is not held.tagged and given.upos != UNSTATED
    predicted = [word.reading, *(reading for reading, _ in word.alternatives)]
    return corrected_reading(rows, given if is_given else None, predicted)
