"""What each part of the neural tagger, and each source of labels, is worth."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from flexao.atomic import write_text
from flexao.digests import code_digest, content_digest, digest_of
from flexao.errors import FlexaoError
from flexao.evaluation.genres import score_genres
from flexao.evaluation.report import evaluate_tagger
from flexao.evaluation.tables import Table
from flexao.locations import resolve_data
from flexao.neural.settings import AugmentSettings, NeuralSettings
from flexao.neural.soft_labels import require_labels
from flexao.systems.config import Config, read_config
from flexao.tagger import Tagger
from flexao.training.corpora import contents, partial_corpora
from flexao.training.pipeline import as_gold, is_main_process, read_split, train_tagger
from flexao.words import Sentence

_MEASURES = ("UPOS", "UFeats", "Lemmas", "IFtag", "FullVerb")


def _variants(full: Config) -> Iterator[tuple[str, Config]]:
    model, data = full.settings(), full.data

    def with_model(**changes: Any) -> Config:
        return replace(full, model=asdict(replace(model, **changes)))

    def with_network(**changes: Any) -> Config:
        return with_model(network=replace(model.network, **changes))

    def with_data(**changes: Any) -> Config:
        return replace(with_model(), data=replace(data, **changes))

    without = {
        "no CRF": with_network(crf=False),
        "no distillation": with_model(distilled=()),
        "no augmentation": with_model(augment=AugmentSettings()),
        "no lexicon input": with_network(lexicon_input=False),
        "one joint softmax": with_network(heads="joint"),
        "no mask": with_network(mask=False),
        "slips not corrected": with_data(mapping=None),
    }
    for corpus in data.corpora:
        others = tuple(each for each in data.corpora if each is not corpus)
        without[f"no {_short(corpus.file)}"] = with_data(corpora=others)
    for sheets in data.corrections:
        rest = tuple(each for each in data.corrections if each is not sheets)
        without[f"no {' '.join(map(_short, sheets.sheets))}"] = with_data(corrections=rest)
    yield "everything", with_model()
    yield from ((name, config) for name, config in without.items() if config != with_model())


def _short(file: str) -> str:
    return Path(file.removeprefix("data:")).name.partition(".")[0]


def _scores(tagger: Tagger, dev: list[Sentence], genres: str | None) -> dict[str, float]:
    report = evaluate_tagger(dev, tagger)
    scores = {name: report[name] for name in _MEASURES}
    scores["Reading"] = report["groups"]["all"]["Reading"]
    return scores | (score_genres(resolve_data(genres), tagger)["per_thousand"] if genres else {})


def ablation_table(path: Path, folder: Path) -> Table:
    config = read_config(path)
    if config.system != "neural":
        raise FlexaoError(f"ablation is for neural configs, and this is {config.system!r}", path)
    full: NeuralSettings = config.settings(path)
    train, dev = read_split(config.data, "train"), as_gold(read_split(config.data, "dev"))
    if not dev:
        raise FlexaoError("ablation needs a dev corpus to score on", path)
    data = digest_of(
        code_digest(),
        [(sentence.forms, sentence.readings) for sentence in (*train, *dev)],
        [content_digest(require_labels(resolve_data(each.file))) for each in full.distilled],
        [corpus.identity for corpus in partial_corpora(config.data)],
        contents(filter(None, (config.data.mapping, config.data.genres, full.training.start_from))),
    )
    training = replace(full.training, cache=full.training.cache or str(folder / "examples"))
    rows, scores = [], dict[str, float]()
    for name, variant in _variants(replace(config, model=asdict(replace(full, training=training)))):
        workspace = folder / f"{name.replace(' ', '-')}-{digest_of(variant, data)}"
        result = workspace / "scores.json"
        if not result.exists():
            if is_main_process():
                print(f"training: {name}", file=sys.stderr)
            tagger = train_tagger(variant, train, dev, workspace, resume=True)
            if not is_main_process():
                continue
            write_text(result, json.dumps(_scores(tagger, dev, config.data.genres)))
        scores = json.loads(result.read_text(encoding="utf-8"))
        rows.append([name, *scores.values()])
    note = f"Dev scores of one run each: seed {config.seed}, {full.training.epochs} epochs at most."
    note += " Genres are in wrong words per thousand." if config.data.genres else ""
    return Table("Ablation", ["model", *scores], rows, note)
