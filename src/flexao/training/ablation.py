"""What each part of the neural tagger is worth."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from flexao.atomic import write_text
from flexao.digests import code_digest, content_digest, digest_of
from flexao.errors import FlexaoError
from flexao.evaluation.report import evaluate_tagger
from flexao.evaluation.tables import Table
from flexao.locations import resolve_data
from flexao.neural.settings import AugmentSettings, NeuralSettings
from flexao.neural.soft_labels import require_labels
from flexao.systems.config import read_config
from flexao.training.pipeline import as_gold, is_main_process, read_split, train_tagger

_MEASURES = ("UPOS", "UFeats", "Lemmas", "IFtag", "FullVerb")


def _variants(full: NeuralSettings) -> Iterator[tuple[str, NeuralSettings]]:
    def network(**changes: Any) -> NeuralSettings:
        return replace(full, network=replace(full.network, **changes))

    yield "everything", full
    without = {
        "no CRF": network(crf=False),
        "no distillation": replace(full, distilled=()),
        "no augmentation": replace(full, augment=AugmentSettings()),
        "no lexicon input": network(lexicon_input=False),
        "one joint softmax": network(heads="joint"),
        "no mask": network(mask=False),
    }
    yield from ((name, settings) for name, settings in without.items() if settings != full)


def ablation_table(path: Path, folder: Path) -> Table:
    config = read_config(path)
    if config.system != "neural":
        raise FlexaoError(f"ablation is for neural configs, and this is {config.system!r}", path)
    full: NeuralSettings = config.settings(path)
    train, dev = read_split(config.data, "train"), as_gold(read_split(config.data, "dev"))
    if not dev:
        raise FlexaoError("ablation needs a dev corpus to score on", path)
    labels = [content_digest(require_labels(resolve_data(each.file))) for each in full.distilled]
    data = digest_of([(s.forms, s.readings) for s in (*train, *dev)], labels, code_digest())
    rows = []
    for name, settings in _variants(full):
        variant = replace(config, model=asdict(settings))
        workspace = folder / f"{name.replace(' ', '-')}-{digest_of(variant, data)}"
        result = workspace / "scores.json"
        if not result.exists():
            if is_main_process():
                print(f"training: {name}", file=sys.stderr)
            tagger = train_tagger(variant, train, dev, workspace, resume=True)
            if not is_main_process():
                continue
            write_text(result, json.dumps(evaluate_tagger(dev, tagger)))
        scores = json.loads(result.read_text(encoding="utf-8"))
        whole = scores["groups"]["all"]["Reading"]
        rows.append([name, *(scores[measure] for measure in _MEASURES), whole])
    note = f"Dev scores of one run each: seed {config.seed}, {full.training.epochs} epochs at most."
    return Table("Ablation", ["model", *_MEASURES, "Reading"], rows, note)
