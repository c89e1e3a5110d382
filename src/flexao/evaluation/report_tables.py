"""An evaluation report, as tables."""

from collections.abc import Iterator
from typing import Any

from flexao.evaluation.report import GROUP_MEASURES
from flexao.evaluation.tables import Table


def _scores(report: dict[str, Any]) -> Table:
    scores = {name: value for name, value in report.items() if not isinstance(value, dict)}
    corpus = report["corpus"]
    notes = [f"The corpus has no {kind}." for kind in ("lemmas", "features") if not corpus[kind]]
    if corpus["own_tagset"]:
        notes.append("UPOS is the accuracy on its own tagset.")
    if "groups" not in report:
        notes.append("The words differ from the gold ones, so there are no verb scores.")
    title = f"Scores on {corpus['words']:,} words in {corpus['sentences']:,} sentences"
    return Table(title, list(scores), [list(scores.values())], " ".join(notes)).trimmed()


def _heads(heads: dict[str, Any]) -> Table:
    rows = []
    for name, head in heads.items():
        words, verbs = head["all"], head["verbs"]
        if words["total"]:
            on_verbs = [verbs["accuracy"], verbs["total"] or None]
            rows.append([name, words["accuracy"], words["total"], *on_verbs])
    return Table("By head", ("head", "accuracy", "words", "on verbs", "verbs"), rows).trimmed()


def _case(problems: dict[str, Any]) -> Table:
    rows = [
        [
            problem,
            scope,
            *(found[name] for name in ("accuracy", "right", "total")),
            ", ".join(f"{case} {n['right']}/{n['total']}" for case, n in found["cases"].items()),
        ]
        for problem, scopes in problems.items()
        for scope, found in scopes.items()
        if found["total"]
    ]
    header = ("problem", "forms", "accuracy", "right", "total", "by case")
    return Table("Pronoun case, on labels derived from the tree", header, rows)


def report_tables(report: dict[str, Any]) -> Iterator[Table]:
    yield _scores(report)
    if "heads" in report:
        yield _heads(report["heads"])
        rows = [[name, *row.values()] for name, row in report["groups"].items() if row["words"]]
        yield Table("By kind of word", ("kind", "words", *GROUP_MEASURES), rows).trimmed()
    if "case" in report:
        yield _case(report["case"])
    if mask := report.get("mask"):
        header = [name.replace("_", " ") for name in mask]
        yield Table("The lexicon's mask", header, [list(mask.values())])
    if calibration := report.get("calibration"):
        rows = [
            [f"{b['from']}-{b['to']}", b["words"], b["confidence"], b["accuracy"]]
            for b in calibration["bins"]
        ]
        title = f"Expected calibration error: {calibration['error']:.2f}%"
        yield Table(title, ("bin", "words", "confidence", "accuracy"), rows)
