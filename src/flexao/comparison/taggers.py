"""Run every system of a plan, and gather the results as plain data."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from flexao import __version__
from flexao.comparison.folds import Split, make_split
from flexao.comparison.measures import Estimate, Scorer, commonest_errors, confusions
from flexao.comparison.plan import Plan, SystemSpec, check_spec
from flexao.comparison.runs import GOLD, PREDICTED, Run, cached_run, run_key, run_system, store_run
from flexao.errors import FlexaoError
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.report import headline
from flexao.evaluation.scores import all_readings, percent, same_words
from flexao.words import Reading, Sentence

_FORMAT = 1
_PAIRED = ((PREDICTED, "UPOS"), (PREDICTED, "FullVerb"), (GOLD, "IFtag"))
_Measures = dict[str, dict[str, Estimate]]
"""By condition and name."""


class Progress:
    """A line for each run. Systems draw their own bars under it, so it holds no live display."""

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0

    def _announce(self, text: str) -> None:
        self._done += 1
        print(f"[{self._done}/{self._total}] {text}", file=sys.stderr, flush=True)

    def cached(self, name: str) -> None:
        self._announce(f"{name}: cached")

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        self._announce(f"{name}: running")
        started = time.monotonic()
        with redirect_stdout(sys.stderr):
            yield
        print(f"    done in {time.monotonic() - started:.1f} s", file=sys.stderr, flush=True)


def _with_readings(gold: Sequence[Sentence], readings: Sequence[Reading]) -> list[Sentence]:
    rest = iter(readings)
    return [replace(s, readings=list(islice(rest, len(s.forms)))) for s in gold]


def _read_outside(spec: SystemSpec, plan: Plan, split: Split) -> tuple[Run, dict[str, Any]]:
    """A file's readings where it has the gold words, and its scores in any case."""
    run, scores, labels = Run({}), {}, Labels.of(split.corpus)
    for condition, file in ((PREDICTED, spec.predicted), (GOLD, spec.predicted_keep_upos)):
        if not file:
            continue
        system = plan.data.predictions(file)
        try:
            scores[condition] = headline(split.corpus, system, labels)
        except FlexaoError as error:
            raise FlexaoError(str(error), file) from None
        if same_words(split.corpus, system):
            recut = _with_readings(split.corpus, all_readings(system))
            run.readings[condition] = all_readings(recut[index] for index in split.order)
    return run, scores


def _run_folds(
    spec: SystemSpec, split: Split, labels: Labels, progress: Progress, fresh: bool
) -> list[Run]:
    runs = []
    for number, fold in enumerate(split.folds, 1):
        name = f"{spec.name}, fold {number}" if len(split.folds) > 1 else spec.name
        key = run_key(spec, fold)
        if run := None if fresh else cached_run(key):
            progress.cached(name)
        else:
            try:
                with progress.running(name):
                    run = run_system(spec, fold, labels)
            except FlexaoError as error:
                raise FlexaoError(str(error), f"system {spec.name!r}") from None
            store_run(key, run)
        runs.append(run)
    return runs


def _costs(spec: SystemSpec, runs: Sequence[Run], words: int) -> dict[str, float | None]:
    training = [run.train_seconds for run in runs if run.train_seconds is not None]
    tagging = sum(run.tag_seconds or 0 for run in runs)
    speed = words / tagging if tagging else spec.words_per_second
    return {
        "train_seconds": round(sum(training) / len(training), 1) if training else None,
        "words_per_second": max(1, round(speed)) if speed else None,
    }


def _own_scores(runs: Sequence[Run], condition: str) -> dict[str, float | None]:
    counts = [run.own_counts.get(condition, {}) for run in runs]
    return {
        name: percent(*map(sum, zip(*(fold.get(name, (0, 0)) for fold in counts), strict=True)))
        for name in dict.fromkeys(name for fold in counts for name in fold)
    }


def _analyse(runs: Sequence[Run], split: Split, scorer: Scorer) -> tuple[dict[str, Any], _Measures]:
    result: dict[str, Any] = {}
    measures, gold, labels = {}, scorer.gold, scorer.labels
    for condition in runs[0].readings:
        readings = [reading for run in runs for reading in run.readings[condition]]
        verdicts = scorer.verdicts(readings)
        measures[condition] = scorer.measure(verdicts)
        result[condition] = {
            "scores": headline(gold, _with_readings(gold, readings), labels),
            "measures": {name: found.summary() for name, found in measures[condition].items()},
            "own": _own_scores(runs, condition),
        }
        if len(runs) > 1:
            result[condition]["folds"] = [
                headline(fold.test, _with_readings(fold.test, run.readings[condition]), labels)
                for fold, run in zip(split.folds, runs, strict=True)
            ]
        if condition == PREDICTED:
            wrong = (~verdicts.right("Reading")).tolist()
            result["confusion"] = confusions(scorer.readings, readings)
            result["errors"] = commonest_errors(gold, readings, wrong, labels)
    return result, measures


def _test_against(reference: _Measures, measures: _Measures, result: dict[str, Any]) -> None:
    for condition, named in measures.items():
        for name, found in named.items():
            if other := reference.get(condition, {}).get(name):
                result[condition]["measures"][name]["difference"] = found.against(other)


def _all_pairs(measures: dict[str, _Measures]) -> list[dict[str, Any]]:
    tests = []
    for condition, name in _PAIRED:
        found = {s: m[condition][name] for s, m in measures.items() if name in m.get(condition, {})}
        if len(found) > 1:
            pairs = {a: {b: found[a].against(found[b]) for b in found if b != a} for a in found}
            tests.append({"condition": condition, "measure": name, "differences": pairs})
    return tests


def _describe_data(plan: Plan, split: Split, scorer: Scorer) -> dict[str, Any]:
    files = {"train": plan.data.train, "dev": plan.data.dev, "test": plan.data.test}
    if plan.folds:
        files = {"corpus": plan.data.train, "dev": plan.data.dev}
    return {
        "split": split.description,
        "files": {role: Path(name).name for role, name in files.items() if name},
        "sentences": len(split.corpus),
        "words": len(scorer.readings),
        "folds": plan.folds,
        **scorer.labels._asdict(),
    }


def compare(plan: Plan, fresh: bool = False) -> dict[str, Any]:
    for spec in plan.systems:
        check_spec(spec)
    split = make_split(plan)
    outside = {e.name: _read_outside(e, plan, split) for e in plan.systems if e.predicted}
    scorer = Scorer(split, plan.samples, plan.seed)
    progress = Progress(len(split.folds) * (len(plan.systems) - len(outside)))

    systems: dict[str, Any] = {}
    measures: dict[str, _Measures] = {}
    for spec in plan.systems:
        if spec.predicted:
            run, file_scores = outside[spec.name]
            runs = [run]
        else:
            runs, file_scores = _run_folds(spec, split, scorer.labels, progress, fresh), {}
        result, measures[spec.name] = _analyse(runs, split, scorer)
        for condition, scores in file_scores.items():
            result.setdefault(condition, {"measures": {}, "own": {}})["scores"] = scores
        kind = "trained" if spec.trains else "checkpoint" if spec.model else "file"
        costs = _costs(spec, runs, len(scorer.readings))
        systems[spec.name] = {"kind": kind, "note": spec.note, **costs, **result}

    reference = plan.reference or plan.systems[0].name
    for name in systems.keys() - {reference}:
        _test_against(measures[reference], measures[name], systems[name])
    return {
        "format": _FORMAT,
        "flexao": __version__,
        "title": plan.title,
        "data": _describe_data(plan, split, scorer),
        "samples": plan.samples,
        "reference": reference,
        "systems": systems,
        "pairs": _all_pairs(measures),
    }
