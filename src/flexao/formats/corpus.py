"""Gold corpora of every kind."""

from collections.abc import Sequence
from pathlib import Path

from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.decoding import read_lines
from flexao.words import Sentence


def read_corpus(
    path: str | Path, format: str = "auto", encoding: str | None = None, columns: Sequence[str] = ()
) -> list[Sentence]:
    return list(parse_conllu(read_lines(Path(path), encoding), str(path)))
