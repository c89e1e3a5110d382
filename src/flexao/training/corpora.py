"""The corpora and corrections that a config adds to its training corpus, as partial labels."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from flexao.digests import content_digest, digest_of
from flexao.errors import FlexaoError
from flexao.evaluation.genre_labels import partly_labelled
from flexao.formats.corpus import read_corpus
from flexao.formats.files import files_below
from flexao.locations import find_corpus, resolve_data
from flexao.systems.config import CorpusConfig, CorrectionsConfig, DataConfig
from flexao.systems.protocol import PartialCorpus
from flexao.training.corrections import read_corrections
from flexao.training.held_out import HeldOut
from flexao.training.mapping import load_mapping
from flexao.words.partial import PartlyLabelled


def contents(names: Iterable[str]) -> list[str]:
    """What is not a file may be a dataset on the hub, or a shipped mapping."""
    return [content_digest(path) for path in map(resolve_data, names) if path.exists()]


def _existing(name: str) -> Path:
    if not (path := Path(find_corpus(name))).exists():
        raise FlexaoError("no such file or folder", path)
    return path


def _mapped(corpus: CorpusConfig) -> Iterator[PartlyLabelled]:
    source = find_corpus(corpus.file)
    sentences = read_corpus(source, corpus.format, corpus.encoding, corpus.columns, "train")
    return load_mapping(corpus.mapping).apply(sentences)


def _corrected(corrections: CorrectionsConfig) -> Iterator[PartlyLabelled]:
    named = map(_existing, corrections.sheets)
    sheets = [file for path in named for file in (files_below(path) if path.is_dir() else [path])]
    return read_corrections(sheets, list(map(_existing, corrections.texts)), corrections.input)


def partial_corpora(data: DataConfig) -> list[PartialCorpus]:
    held_out, excluded = cache(partial(HeldOut, data.exclude)), contents(data.exclude)

    def kept(read: Callable[[], Iterator[PartlyLabelled]]) -> Iterator[PartlyLabelled]:
        return (each for each in read() if each.sentence not in held_out())

    def corpus(
        read: Callable[[], Iterator[PartlyLabelled]],
        given: CorpusConfig | CorrectionsConfig,
        *files: str,
    ) -> PartialCorpus:
        identity = digest_of(replace(given, share=1, weight=1), contents(files), excluded)
        return PartialCorpus(partial(kept, read), identity, given.share, given.weight)

    return [
        *(corpus(partial(_mapped, c), c, c.file, c.mapping) for c in data.corpora),
        *(corpus(partial(_corrected, c), c, *c.sheets, *c.texts) for c in data.corrections),
    ]


def genre_labels(data: DataConfig) -> list[PartlyLabelled]:
    return list(partly_labelled(_existing(data.genres))) if data.genres else []
