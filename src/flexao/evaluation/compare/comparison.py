"""Run every system of a plan, and gather the results as plain data."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from flexao import __version__
from flexao.errors import FlexaoError
from flexao.evaluation.compare.cache import cached_run, run_key, store_run
from flexao.evaluation.compare.folds import Split, make_split
from flexao.evaluation.compare.measures import Measured, Yardstick
from flexao.evaluation.compare.mistakes import commonest_errors, confusions
from flexao.evaluation.compare.plan import Entry, Plan, check_entry
from flexao.evaluation.compare.progress import Steps
from flexao.evaluation.compare.run import GOLD, PREDICTED, Run, run_system
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.report import headline
from flexao.evaluation.scores import all_readings, percent, same_words
from flexao.words import Reading, Sentence

_FORMAT = 1
_PAIRED = ((PREDICTED, "UPOS"), (PREDICTED, "FullVerb"), (GOLD, "IFtag"))
_Measures = dict[str, dict[str, Measured]]
"""By condition and name."""


def _with_readings(gold: Sequence[Sentence], readings: Sequence[Reading]) -> list[Sentence]:
    rest = iter(readings)
    return [replace(s, readings=list(islice(rest, len(s.forms)))) for s in gold]


def _read_outside(entry: Entry, plan: Plan, split: Split) -> tuple[Run, dict[str, Any]]:
    """A file's readings where it has the gold words, and its scores in any case."""
    run, scores, labels = Run({}), {}, Labels.of(split.corpus)
    for condition, file in ((PREDICTED, entry.predicted), (GOLD, entry.predicted_keep_upos)):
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


def _run_folds(entry: Entry, split: Split, labels: Labels, steps: Steps, fresh: bool) -> list[Run]:
    runs = []
    for number, fold in enumerate(split.folds, 1):
        name = f"{entry.name}, fold {number}" if len(split.folds) > 1 else entry.name
        key = run_key(entry, fold)
        if run := None if fresh else cached_run(key):
            steps.cached(name)
        else:
            try:
                with steps.running(name):
                    run = run_system(entry, fold, labels)
            except FlexaoError as error:
                raise FlexaoError(str(error), f"system {entry.name!r}") from None
            store_run(key, run)
        runs.append(run)
    return runs


def _costs(entry: Entry, runs: Sequence[Run], words: int) -> dict[str, float | None]:
    training = [run.train_seconds for run in runs if run.train_seconds is not None]
    tagging = sum(run.tag_seconds or 0 for run in runs)
    speed = words / tagging if tagging else entry.words_per_second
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


def _analyse(
    runs: Sequence[Run], split: Split, yardstick: Yardstick
) -> tuple[dict[str, Any], _Measures]:
    result: dict[str, Any] = {}
    measures, gold, labels = {}, yardstick.gold, yardstick.labels
    for condition in runs[0].readings:
        readings = [reading for run in runs for reading in run.readings[condition]]
        verdicts = yardstick.verdicts(readings)
        measures[condition] = yardstick.measure(verdicts)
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
            result["confusion"] = confusions(yardstick.readings, readings)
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


def _describe_data(plan: Plan, split: Split, yardstick: Yardstick) -> dict[str, Any]:
    files = {"train": plan.data.train, "dev": plan.data.dev, "test": plan.data.test}
    if plan.folds:
        files = {"corpus": plan.data.train, "dev": plan.data.dev}
    return {
        "split": split.description,
        "files": {role: Path(name).name for role, name in files.items() if name},
        "sentences": len(split.corpus),
        "words": len(yardstick.readings),
        "folds": plan.folds,
        **yardstick.labels._asdict(),
    }


def compare(plan: Plan, fresh: bool = False) -> dict[str, Any]:
    for entry in plan.systems:
        check_entry(entry)
    split = make_split(plan)
    outside = {e.name: _read_outside(e, plan, split) for e in plan.systems if e.predicted}
    yardstick = Yardstick(split, plan.samples, plan.seed)
    steps = Steps(len(split.folds) * (len(plan.systems) - len(outside)))

    systems: dict[str, Any] = {}
    measures: dict[str, _Measures] = {}
    for entry in plan.systems:
        if entry.predicted:
            run, file_scores = outside[entry.name]
            runs = [run]
        else:
            runs, file_scores = _run_folds(entry, split, yardstick.labels, steps, fresh), {}
        result, measures[entry.name] = _analyse(runs, split, yardstick)
        for condition, scores in file_scores.items():
            result.setdefault(condition, {"measures": {}, "own": {}})["scores"] = scores
        kind = "trained" if entry.trains else "checkpoint" if entry.model else "file"
        costs = _costs(entry, runs, len(yardstick.readings))
        systems[entry.name] = {"kind": kind, "note": entry.note, **costs, **result}

    reference = plan.reference or plan.systems[0].name
    for name in systems.keys() - {reference}:
        _test_against(measures[reference], measures[name], systems[name])
    return {
        "format": _FORMAT,
        "flexao": __version__,
        "title": plan.title,
        "data": _describe_data(plan, split, yardstick),
        "samples": plan.samples,
        "reference": reference,
        "systems": systems,
        "pairs": _all_pairs(measures),
    }
