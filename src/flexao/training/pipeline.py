"""Read the corpora, learn the lexicon, train the system, score it and save it."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, Literal

from flexao.errors import FlexaoError
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.report import headline
from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.locations import find_corpus
from flexao.rules import Rules, load_rules
from flexao.systems.checkpoint import check_destination, save_checkpoint, workspace_of
from flexao.systems.config import Config, DataConfig
from flexao.systems.manifest import Manifest
from flexao.systems.protocol import TrainingRun
from flexao.systems.registry import train_function
from flexao.tagger import Tagger
from flexao.training.corpora import genre_labels, partial_corpora
from flexao.training.mapping import load_mapping
from flexao.words import Sentence
from flexao.words.case import derive_cases
from flexao.words.normal import normal_form


def is_main_process() -> bool:
    """Under torchrun or accelerate, only this one writes and speaks."""
    return not int(os.environ.get("RANK", "0"))


def as_gold(sentences: Sequence[Sentence]) -> list[Sentence]:
    copies = [
        replace(s, forms=list(map(normal_form, s.forms)), readings=list(s.readings))
        for s in sentences
        if s.forms
    ]
    for sentence in copies:
        derive_cases(sentence)
    return copies


def _rules(config: Config) -> Rules | None:
    if config.rules.scenario == "none":
        return None
    return load_rules(Path(config.rules.file) if config.rules.file else None, config.rules.scenario)


def train_tagger(
    config: Config,
    train: Sequence[Sentence],
    dev: Sequence[Sentence],
    workspace: Path | None = None,
    resume: bool = False,
) -> Tagger:
    settings, rules = config.settings(), _rules(config)
    train, dev = as_gold(train), as_gold(dev)
    if not train:
        raise FlexaoError("the training corpus has no sentences", config.data.train)
    if config.data.mapping:
        train = load_mapping(config.data.mapping).corrected(train)
    lexicon, partial = (
        Lexicon.learn(train),
        (partial_corpora(config.data), genre_labels(config.data)),
    )
    run = TrainingRun(train, dev, lexicon, config.seed, workspace, resume, *partial)
    return Tagger(train_function(config.system)(run, settings), lexicon, rules)


def read_split(data: DataConfig, split: Literal["train", "dev"]) -> list[Sentence]:
    name = data.train if split == "train" else data.dev
    if not name:
        return []
    return read_corpus(find_corpus(name), data.format, data.encoding, data.columns, split=split)


def _describe(name: str | None, sentences: Sequence[Sentence]) -> dict[str, Any]:
    text = "\n".join(" ".join(sentence.forms) for sentence in sentences)
    return {
        "file": Path(name or "").name,
        "sentences": len(sentences),
        "words": sum(len(sentence.forms) for sentence in sentences),
        "words_sha256": hashlib.sha256(text.encode()).hexdigest(),
    }


def without_home_paths(value: Any) -> Any:
    """Checkpoints get shared, so they record the names of files and not where those were."""
    if isinstance(value, dict):
        return {key: without_home_paths(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_home_paths(item) for item in value]
    return Path(value).name if isinstance(value, str) and Path(value).is_absolute() else value


def train_checkpoint(config: Config, out: Path, resume: bool = False) -> dict[str, Any] | None:
    """Train into `out` and return the dev scores; None in all processes of a group but one."""
    check_destination(out)
    train_function(config.system)  # Names a missing extra before any missing data.
    train, dev = read_split(config.data, "train"), read_split(config.data, "dev")
    workspace = workspace_of(out)
    tagger = train_tagger(config, train, dev, workspace, resume)
    if not is_main_process():
        return None
    scores = headline(dev, list(tagger.tag_sentences(dev)), Labels.of(dev)) if dev else {}
    splits = {"train": _describe(config.data.train, train)}
    if dev:
        splits["dev"] = _describe(config.data.dev, dev)
    recorded = asdict(replace(config, out=None, model=asdict(config.settings())))
    manifest = Manifest(
        config.system,
        files={},
        training_data=splits,
        scores={"dev": scores} if dev else {},
        config=without_home_paths(recorded),
        rules=config.rules.scenario,
    )
    rules = tagger.rules.text if tagger.rules else None
    save_checkpoint(out, tagger.system, tagger.lexicon, manifest, rules)
    return scores
