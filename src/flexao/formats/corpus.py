"""Gold corpora of every kind."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from unicodedata import is_normalized, normalize

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.dataset_rows import parse_rows
from flexao.formats.decoding import read_lines
from flexao.formats.detection import looks_like_conllu, looks_like_json_lines
from flexao.formats.files import files_below, format_suffix
from flexao.formats.hugging_face import is_dataset, read_dataset
from flexao.formats.json_lines import parse_json_lines
from flexao.formats.tagged_lines import find_separator, parse_tagged_lines
from flexao.formats.vertical import parse_vertical, sample_rows
from flexao.words import Features, Sentence
from flexao.words.reading import CASES, UNSTATED

FORMATS = ("auto", "conllu", "tagged", "vertical", "jsonl", "dataset")
STRING_TAG = re.compile(r"[VNARPTMSCIOY][a-z0-9.=]{10}")
CASE_ATTRIBUTE = "PronCase"
"""Holds five-way case in MISC, in a treebank whose XPOS is not the STRING tag."""
_CASE_LETTERS = {case[0]: case for case in CASES}
_SHEET_COLUMNS = ({"form", "left", "right", "sent_id"}, {"form", "hash"})
_SAMPLE_CHARACTERS = 20_000
_ABOUT_THE_CORPUS = ("readme", "license", "licence", "leiame", "contributing")


def read_corpus(
    path: str | Path,
    format: str = "auto",
    encoding: str | None = None,
    columns: Sequence[str] = (),
    split: str | None = None,
) -> list[Sentence]:
    """A file, a folder of files or a data set; `split` is the one to take if it has several."""
    if format not in FORMATS:
        raise FlexaoError(f"unknown corpus format {format!r}: use one of {', '.join(FORMATS)}")
    if format == "dataset" and Path(path).is_file() and not is_dataset(str(path)):
        format = "jsonl"
    if format == "dataset" or (format == "auto" and is_dataset(str(path))):
        sentences = list(read_dataset(str(path), columns, split))
    else:
        files = [Path(path)]
        if files[0].is_dir():
            files = [f for f in files_below(files[0]) if f.stem.lower() not in _ABOUT_THE_CORPUS]
        sentences = [s for file in files for s in _read_file(file, format, encoding, columns)]
        _adopt_xpos(sentences)
    return [with_stated_case(_composed(sentence)) for sentence in sentences]


def _composed(sentence: Sentence) -> Sentence:
    """In NFC, as every prediction is."""
    lemmas = [reading.lemma for reading in sentence.readings]
    if not is_normalized("NFC", " ".join([sentence.text, *sentence.forms, *lemmas])):
        nfc = partial(normalize, "NFC")
        sentence.text, sentence.forms = nfc(sentence.text), list(map(nfc, sentence.forms))
        sentence.comments = list(map(nfc, sentence.comments))
        sentence.readings = [r._replace(lemma=nfc(r.lemma)) for r in sentence.readings]
        for first, token in sentence.multiwords.items():
            sentence.multiwords[first] = token._replace(form=nfc(token.form))
    return sentence


def with_stated_case(sentence: Sentence) -> Sentence:
    """Sets the five-way case of the pronouns whose STRING tag or MISC states it."""
    for index, reading in enumerate(sentence.readings):
        if reading.upos == "PRON" and sentence.columns:
            xpos, *_, misc = sentence.columns[index]
            case = _CASE_LETTERS.get(xpos[8]) if STRING_TAG.fullmatch(xpos) else None
            if case := case or Features(misc).get(CASE_ATTRIBUTE):
                sentence.readings[index] = reading._replace(case=case if case in CASES else None)
    return sentence


def _read_file(
    path: Path, format: str, encoding: str | None, columns: Sequence[str]
) -> Iterator[Sentence]:
    source, rest = str(path), read_lines(path, encoding)
    sample, size = [], 0
    for line in rest:
        sample.append(line[:_SAMPLE_CHARACTERS])
        size += len(line)
        if size > _SAMPLE_CHARACTERS:
            rest = chain([line], rest)
            lines = chain(sample[:-1], rest)
            break
    else:
        if not "".join(sample).strip():
            return iter(())
        lines = chain(sample)
    if format == "auto":
        format = _detect(path, sample, columns)
    if format == "conllu":
        return parse_conllu(lines, source)
    if format == "tagged":
        return parse_tagged_lines(lines, source, sample)
    if format == "vertical":
        return parse_vertical(lines, source, sample, columns)
    return parse_rows(parse_json_lines(lines, source), source, columns)


def _detect(path: Path, sample: Sequence[str], columns: Sequence[str]) -> str:
    suffix, head = format_suffix(path), "".join(sample)
    if suffix in (".jsonl", ".ndjson", ".json") or looks_like_json_lines(head):
        return "jsonl"
    if suffix == ".conllu" or (not columns and looks_like_conllu(head)):
        return "conllu"
    names = set(re.split(r"\W*[\t;,]\W*", sample[0].lower().strip('"\n')))
    if not columns and any(names >= sheet for sheet in _SHEET_COLUMNS):
        cause = "this is a sheet of doubts, not a corpus: `flexao correct CORPUS SHEET` applies it"
        raise FlexaoError(cause, path)
    if not columns and find_separator(sample):
        return "tagged"
    rows, delimiter = sample_rows(sample)
    widths = [len(row) for row in rows]
    usual = max(set(widths), key=widths.count, default=0)
    if (
        columns
        or delimiter == "\t"
        or (2 <= usual <= 6 and widths.count(usual) >= max(2, 0.8 * len(rows)))
    ):
        return "vertical"
    raise FlexaoError(
        "not a tagged corpus: expected CoNLL-U, word/TAG lines, vertical columns or JSON Lines",
        path,
    )


def _adopt_xpos(sentences: Sequence[Sentence]) -> None:
    """A treebank with a tagset of its own may leave UPOS blank."""
    if all(reading.upos == UNSTATED for sentence in sentences for reading in sentence.readings):
        for sentence in sentences:
            for index, columns in enumerate(sentence.columns or ()):
                sentence.readings[index] = sentence.readings[index]._replace(upos=columns.xpos)
