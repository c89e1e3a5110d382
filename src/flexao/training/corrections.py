"""Stand-off labels joined to their text, as partly labelled sentences."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.corrections import Correction, disagrees_on_case, find_word, read_sheet
from flexao.formats.decoding import read_lines, read_pieces
from flexao.formats.detection import looks_like_conllu
from flexao.formats.files import files_below, format_suffix
from flexao.formats.word_keys import digest, digest_of, sentence_hash, solid
from flexao.formats.writer import visible
from flexao.segmenter import Segmenter
from flexao.segmenter.cleaning import clean, join_broken_words
from flexao.words import Sentence
from flexao.words.partial import PartialLabel, PartlyLabelled

Report = Callable[[FlexaoError], None]
_Wanted = dict[bytes, list[Correction]]
_KINDS = ("text", "lines", "words", "conllu")
# Far more places than sentences end at: a wrong guess only costs a hash.
_MAY_END = re.compile(r"""([.!?…:;]["'»”’)\]_*]* )""")
_SURELY_ENDS = tuple(".!?…")
_MOST_PIECES = 12


def _warn(error: FlexaoError) -> None:
    print(visible(f"flexao: skipped {error}"), file=sys.stderr)


def read_corrections(
    sheets: Sequence[Path],
    texts: Sequence[Path] = (),
    kind: str | None = None,
    report: Report = _warn,
) -> Iterator[PartlyLabelled]:
    """Each sentence that the sheets label, once, with the rows of all the sheets.

    `texts` are files or folders, and `kind` is `text`, `lines`, `words` or `conllu`; None tells
    running text from CoNLL-U. `report` is given each row that has no place in them.
    """
    if kind not in (None, *_KINDS):
        raise FlexaoError(f"unknown kind of text {kind!r}: use one of {', '.join(_KINDS)}")
    wanted: _Wanted = {}
    for row in chain.from_iterable(map(read_sheet, sheets)):
        if disagrees_on_case(row.label):
            report(row.error("its case and the Case in its feats disagree"))
        elif row.hash:
            wanted.setdefault(digest_of(row.hash), []).append(row)
        else:
            report(row.error("the row has no hash or text: apply it with `flexao correct`"))
    files = [file for path in texts for file in (files_below(path) if path.is_dir() else [path])]
    for search in _searches(wanted, files, kind):
        for key, sentence in search if wanted else ():
            if labelled := _labelled(sentence, wanted.pop(key, ()), report):
                yield labelled
            if not wanted:
                break
    for row in chain.from_iterable(wanted.values()):
        report(row.error(f"no text has its sentence, {row.hash}"))


def _labelled(
    sentence: Sentence, rows: Iterable[Correction], report: Report
) -> PartlyLabelled | None:
    labels: list[PartialLabel] = [()] * len(sentence.forms)
    for row in rows:
        try:
            index = find_word(row, sentence)
        except FlexaoError as error:
            report(error)
            continue
        if row.label not in labels[index]:
            labels[index] += (row.label,)
    return PartlyLabelled(sentence, labels) if any(labels) else None


def _searches(
    wanted: _Wanted, files: Sequence[Path], kind: str | None
) -> Iterator[Iterator[tuple[bytes, Sentence]]]:
    """Lazy searches, the cheapest first. `wanted` shrinks as they run."""
    segmenter = Segmenter()
    split = segmenter.words if kind == "words" else segmenter.lines

    def among(candidates: Iterable[tuple[bytes, str]]) -> Iterator[tuple[bytes, Sentence]]:
        for key, text in candidates:
            if key in wanted:
                yield from ((key, sentence) for sentence in split([_one_line(text)]))

    def hashed(sentences: Iterable[Sentence]) -> Iterator[tuple[bytes, Sentence]]:
        keyed = ((digest_of(sentence_hash(sentence)), sentence) for sentence in sentences)
        return (pair for pair in keyed if pair[0] in wanted)

    kinds = {file: kind or _kind_of(file) for file in files}
    own = [(key, row.cell("text")) for key, rows in wanted.items() for row in rows]
    yield among((key, text) for key, text in own if text and digest(solid(text)) == key)
    for file, its_kind in kinds.items():
        lines = read_lines(file)
        if its_kind == "conllu":
            yield hashed(parse_conllu(lines, str(file)))
        elif its_kind == "text":
            yield among(_stretches(lines, wanted))
        else:
            yield among((digest(solid(line)), line) for line in lines)
    for file in (file for file, its_kind in kinds.items() if its_kind == "text"):
        yield hashed(segmenter.sentences(read_pieces(file), str(file)))


def _one_line(text: str) -> str:
    return " ".join(join_broken_words(clean(text)).split())


def _kind_of(file: Path) -> str:
    head = next(read_pieces(file), "")
    return "conllu" if format_suffix(file) == ".conllu" or looks_like_conllu(head) else "text"


def _stretches(lines: Iterable[str], wanted: _Wanted) -> Iterator[tuple[bytes, str]]:
    """The wanted lines, and the wanted stretches between stops and line ends.

    This is quicker than segmenting, and does not depend on where the segmenter ends sentences.
    """
    pieces: list[str] = []
    open_stretches: list[str] = []  # The solid text from each of `pieces` to here.
    for line in lines:
        parts = _MAY_END.split(line)
        if len(parts) > 2 * _MOST_PIECES and (key := digest(solid(line))) in wanted:
            yield key, line
        for piece in map(str.__add__, parts[::2], [*parts[1::2], ""]):
            more = solid(piece)
            pieces = [*pieces[-_MOST_PIECES:], piece]
            open_stretches = [each + more for each in open_stretches[-_MOST_PIECES:]] + [more]
            for first, key in enumerate(map(digest, open_stretches)):
                if key in wanted:
                    yield key, "".join(pieces[first:])
        if line.isspace() or line.rstrip().endswith(_SURELY_ENDS):
            pieces, open_stretches = [], []
