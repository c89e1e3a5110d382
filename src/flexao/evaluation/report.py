"""One system's scores on one corpus, with every breakdown, as data and as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.gold_corpus import Labels, running_text
from flexao.evaluation.groups import corpus_groups, lexicon_groups
from flexao.evaluation.pronouns import case_scores
from flexao.evaluation.scores import all_forms, all_readings, percent, same_words, score
from flexao.evaluation.tables import Table
from flexao.evaluation.verdicts import HEAD_JUDGES, Verdicts
from flexao.lexicon import Lexicon
from flexao.lexicon.coverage import mask_coverage
from flexao.tagger import Tagger
from flexao.words import Sentence
from flexao.words.gold import agrees

GROUP_MEASURES = ("UPOS", "UFeats", "Lemmas", "IFtag", "FullVerb", "Reading")
_BINS = 10


def headline(
    gold: Sequence[Sentence], system: Sequence[Sentence], labels: Labels, trees: bool = False
) -> dict[str, float | None]:
    """`score`, without the figures that this corpus has no labels for."""
    scores = score(gold, system, trees)
    return {name: value if labels.can_score(name) else None for name, value in scores.items()}


def evaluate_predictions(
    gold: Sequence[Sentence],
    system: Sequence[Sentence],
    lexicon: Lexicon | None,
    trees: bool = False,
) -> dict[str, Any]:
    """`lexicon` says which words are ambiguous or unknown. Breakdowns need the gold words."""
    labels = Labels.of(gold)
    report: dict[str, Any] = dict(headline(gold, system, labels, trees))
    report["corpus"] = {"sentences": len(gold), "words": len(all_forms(gold)), **labels._asdict()}
    if not same_words(gold, system):
        return report

    wanted, predicted = all_readings(gold), all_readings(system)
    verdicts, groups = Verdicts(wanted, predicted, labels), corpus_groups(gold)
    if lexicon is not None:
        groups |= lexicon_groups(gold, lexicon)
    report["heads"] = {
        head: {group: verdicts.tally(head, groups[group]) for group in ("all", "verbs")}
        for head in HEAD_JUDGES
    }
    report["groups"] = {
        name: {"words": int(among.sum())}
        | {measure: verdicts.tally(measure, among)["accuracy"] for measure in GROUP_MEASURES}
        for name, among in groups.items()
    }
    if verdicts.has_case:
        report["case"] = case_scores(all_forms(gold), wanted, predicted)
    return report


def evaluate_tagger(
    gold: Sequence[Sentence], tagger: Tagger, keep_upos: bool = False, raw: bool = False
) -> dict[str, Any]:
    labels = Labels.of(gold)
    labels.require_tagset(tagger.lexicon.own_tagset, "the model")
    if raw:
        tagged = tagger(running_text(gold)).sentences
    else:
        tagged = list(tagger.tag_sentences(gold, keep_upos))
    parsed = any(sentence.parse for sentence in tagged)
    report = evaluate_predictions(gold, tagged, tagger.lexicon, trees=parsed)
    if not same_words(gold, tagged):
        return report

    if labels.features or labels.own_tagset:
        mask = mask_coverage(tagger.lexicon, gold)
        report["mask"] = {
            "ceiling": round(mask["percent"], 2),
            "slips": mask["slips"],
            "ceiling_without_slips": round(mask["percent_without_slips"], 2),
            "median_readings": mask["median_readings"],
            "mean_readings": round(mask["mean_readings"], 2),
        }
    words = [word for sentence in tagged for word in sentence.words]
    pairs = zip(all_readings(gold), words, strict=True)
    right = np.array([agrees(wanted, labels.visible(word.reading)) for wanted, word in pairs])
    report["calibration"] = calibration([word.confidence for word in words], right)
    return report


def calibration(confidences: Sequence[float], right: NDArray[np.bool_]) -> dict[str, Any]:
    """The expected calibration error over bins of equal width, and the bins, in percent."""
    bins = np.minimum((np.asarray(confidences) * _BINS).astype(int), _BINS - 1)
    words = np.bincount(bins, minlength=_BINS)
    expected = np.bincount(bins, weights=confidences, minlength=_BINS)
    found = np.bincount(bins, weights=right, minlength=_BINS)
    return {
        "error": percent(float(np.abs(expected - found).sum()), len(right)),
        "bins": [
            {
                "from": 100 * index // _BINS,
                "to": 100 * (index + 1) // _BINS,
                "words": size,
                "confidence": percent(float(expected[index]), size),
                "accuracy": percent(float(found[index]), size),
            }
            for index, size in enumerate(words.tolist())
            if size
        ],
    }


def _scores_table(report: dict[str, Any]) -> Table:
    scores = {name: value for name, value in report.items() if not isinstance(value, dict)}
    corpus = report["corpus"]
    notes = [f"The corpus has no {kind}." for kind in ("lemmas", "features") if not corpus[kind]]
    if corpus["own_tagset"]:
        notes.append("UPOS is the accuracy on its own tagset.")
    if "groups" not in report:
        notes.append("The words differ from the gold ones, so there are no verb scores.")
    title = f"Scores on {corpus['words']:,} words in {corpus['sentences']:,} sentences"
    return Table(title, list(scores), [list(scores.values())], " ".join(notes)).trimmed()


def _heads_table(heads: dict[str, Any]) -> Table:
    rows = []
    for name, head in heads.items():
        words, verbs = head["all"], head["verbs"]
        if words["total"]:
            on_verbs = [verbs["accuracy"], verbs["total"] or None]
            rows.append([name, words["accuracy"], words["total"], *on_verbs])
    return Table("By head", ("head", "accuracy", "words", "on verbs", "verbs"), rows).trimmed()


def _case_table(problems: dict[str, Any]) -> Table:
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
    yield _scores_table(report)
    if "heads" in report:
        yield _heads_table(report["heads"])
        rows = [[name, *row.values()] for name, row in report["groups"].items() if row["words"]]
        yield Table("By kind of word", ("kind", "words", *GROUP_MEASURES), rows).trimmed()
    if "case" in report:
        yield _case_table(report["case"])
    if mask := report.get("mask"):
        header = [name.replace("_", " ") for name in mask]
        note = "slips: gold labels that the lexicon refuses, as they contradict the word's entry."
        yield Table("The lexicon's mask", header, [list(mask.values())], note)
    if calibration := report.get("calibration"):
        rows = [
            [f"{b['from']}-{b['to']}", b["words"], b["confidence"], b["accuracy"]]
            for b in calibration["bins"]
        ]
        title = f"Expected calibration error: {calibration['error']:.2f}%"
        yield Table(title, ("bin", "words", "confidence", "accuracy"), rows)
