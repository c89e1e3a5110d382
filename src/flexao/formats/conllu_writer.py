"""CoNLL-U out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from operator import itemgetter, ne
from typing import Any
from unicodedata import normalize

from flexao.formats.writer import CARRIED, NUMBER, Origin, Remembered, Writer, field_text, visible
from flexao.words import Columns, Reading, Sentence

_NO_SYNTAX = "\t_\t_\t_\t"
_IDS = [f"{number}\t" for number in range(1, 257)]
_NO_READING = Reading("_", "_")
_lemma, _labels, _degree = itemgetter(0), itemgetter(slice(1, None)), itemgetter(4)
_OURS = re.compile(r"(^|\|)(Norm|Base)=[^|]*")


class ConlluWriter(Writer):
    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        text = format_sentence(sentence, NUMBER)
        return CARRIED + text if origin.fields else text

    def carried(self, origin: Origin) -> str:
        # The prefix keeps a column called `text` or `sent_id` from passing for that comment.
        carried = [
            f"# meta::{visible(name).replace('=', '_')} = {visible(field_text(value))}".rstrip()
            for name, value in origin.fields.items()
        ]
        return normalize("NFC", "\n".join(carried)) + "\n"

    def first_sentence(self, sentence: Sentence, origin: Origin) -> str:
        if sentence.columns is not None:
            return self.sentence(sentence, origin)
        name = normalize("NFC", "_".join(visible(origin.name).split()))
        return f"# newdoc id = {name}\n{self.sentence(sentence, origin)}"


def write_conllu(sentences: Iterable[Sentence]) -> Iterator[str]:
    """A string for each sentence. Those not read from CoNLL-U are numbered from 1."""
    for number, sentence in enumerate(sentences, 1):
        yield format_sentence(sentence, str(number))


def format_sentence(sentence: Sentence, sent_id: str, keep_misc: bool = True) -> str:
    """A sentence read from CoNLL-U gets no `Norm=` or `Base=` while its MISC is kept."""
    comments = "\n".join(sentence.comments) + "\n" if sentence.comments else ""
    if sentence.columns is not None and sentence.parse is None:
        return f"{comments}{_kept_rows(sentence, sentence.columns, keep_misc)}\n"
    if not sentence.forms:
        return ""
    if not comments or sentence.comment("sent_id") is None:
        comments += f"# sent_id = {sent_id}\n"
    if not sentence.comments or sentence.comment("text") is None:
        comments += f"# text = {sentence.text or spell_out(sentence)}\n"
    if sentence.columns is not None:
        return f"{comments}{_kept_rows(sentence, sentence.columns, keep_misc)}\n"
    return f"{comments}{_new_rows(sentence)}\n"


def spell_out(sentence: Sentence) -> str:
    """The text of a sentence that came without one."""
    return "".join(form + " " * spaced for form, _, _, spaced in token_rows(sentence)).strip()


def token_rows(sentence: Sentence) -> Iterator[tuple[str, int, int, bool]]:
    """Each token's form, the range of its words, and whether a space follows it."""
    first = 0
    while first < len(sentence.forms):
        token = sentence.multiwords.get(first)
        end = first + (token.size if token else 1)
        if sentence.space_after is not None:
            spaced = bool(sentence.space_after[end - 1])
        elif token:
            spaced = "SpaceAfter=No" not in (token.columns or "")
        else:
            spaced = not sentence.columns or "SpaceAfter=No" not in sentence.columns[first].misc
        yield _one_cell(token.form if token else sentence.forms[first]), first, end, spaced
        first = end


def _one_cell(text: str) -> str:
    return text if text.isprintable() and text else " ".join(text.split()) or "_"


@Remembered
def _label_cells(labels: tuple[Any, ...]) -> str:
    """From the tab after LEMMA to the one before MISC, for a reading less its lemma."""
    reading = Reading("", *labels)
    return f"\t{reading.upos}\t{reading.tag}\t{reading.feats or '_'}{_NO_SYNTAX}"


def _additions(sentence: Sentence, with_degree: bool) -> list[tuple[int, str, str]]:
    """What MISC says of the few words that have it. Only a degree sets a base apart."""
    senses = sentence.senses
    found = [(index, "Sense", sense) for index, sense in senses.items()] if senses else []
    if (norms := sentence.norms) is not sentence.forms:
        found += _differing("Norm", norms, sentence.forms)
    if with_degree:
        found += _differing("Base", sentence.bases, [r.lemma for r in sentence.readings])
    return found


def _differing(
    name: str, values: Sequence[str], plain: Sequence[str]
) -> list[tuple[int, str, str]]:
    return [(i, name, values[i]) for i in compress(range(len(plain)), map(ne, values, plain))]


def _with(misc: str, name: str, value: str) -> str:
    kept = [item for item in misc.split("|") if item != "_" and not item.startswith(f"{name}=")]
    return "|".join([name + "=" + _one_cell(value).replace("|", r"\p"), *kept])


def _new_rows(sentence: Sentence) -> str:
    """The hot path: six cells a word, laid out by slices and joined once."""
    forms, spaces = sentence.forms, sentence.space_after
    count = len(forms)
    readings = sentence.readings or [_NO_READING] * count
    cells = ["", "", "\t", "", "", "_\n"] * count
    cells[0::6] = _IDS[:count] if count <= len(_IDS) else [f"{n + 1}\t" for n in range(count)]
    cells[1::6] = _as_cells(forms) if sentence.spans is None else forms  # The segmenter's are fit.
    cells[3::6] = _as_cells(list(map(_lemma, readings)))
    cells[4::6] = map(_label_cells.__getitem__, map(_labels, readings))
    if sentence.parse is not None:
        cells[4::6] = [
            f"{cell.removesuffix(_NO_SYNTAX)}\t{head}\t{deprel}\t_\t"
            for cell, head, deprel in zip(cells[4::6], *sentence.parse, strict=True)
        ]
    if spaces is not None:
        cells[5::6] = ["_\n" if spaced else "SpaceAfter=No\n" for spaced in spaces]
    for first, (form, size, _) in sentence.multiwords.items():
        end = first + size
        cells[6 * first] = (
            f"{first + 1}-{end}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{cells[6 * end - 1]}{first + 1}\t"
        )
        cells[6 * first + 5 : 6 * end : 6] = ["_\n"] * size
    for index, name, value in _additions(sentence, any(map(_degree, readings))):
        cells[6 * index + 5] = _with(cells[6 * index + 5][:-1], name, value) + "\n"
    return "".join(cells)


def _as_cells(texts: Sequence[str]) -> Sequence[str]:
    return texts if "".join(texts).isprintable() and all(texts) else list(map(_one_cell, texts))


def _kept_rows(sentence: Sentence, columns: Sequence[Columns], keep_misc: bool) -> str:
    """The rows of a sentence read from CoNLL-U: only tagging changes any of them."""
    tagged, rows = sentence.weigh is not None, list(sentence.empty_nodes.get(0, ()))
    readings = sentence.readings or [_NO_READING] * len(columns)
    miscs = [kept.misc for kept in columns]
    additions = [(index, "Sense", sense) for index, sense in sentence.senses.items()]
    if tagged and not keep_misc:  # What an earlier tagging said gives way.
        miscs = [_OURS.sub("", m).lstrip("|") or "_" if _OURS.search(m) else m for m in miscs]
        additions = _additions(sentence, with_degree=True)
    for index, name, value in additions:
        miscs[index] = _with(miscs[index], name, value)
    for index, (form, reading, kept) in enumerate(
        zip(sentence.forms, readings, columns, strict=True)
    ):
        xpos, head, deprel, deps, _ = kept
        if token := sentence.multiwords.get(index):
            rest = token.columns or "\t".join("_" * 8)
            rows.append(f"{index + 1}-{index + token.size}\t{token.form}\t{rest}")
        if tagged:
            xpos = reading.tag
        rows.append(
            f"{index + 1}\t{form}\t{reading.lemma}\t{reading.upos}\t{xpos}"
            f"\t{reading.feats or '_'}\t{head}\t{deprel}\t{deps}\t{miscs[index]}"
        )
        if sentence.empty_nodes:
            rows += sentence.empty_nodes.get(index + 1, ())
    return "\n".join(rows) + "\n"
