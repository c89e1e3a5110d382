"""One system's scores on one corpus, with every breakdown."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flexao.evaluation.calibration import calibration
from flexao.evaluation.gold_corpus import Labels, running_text
from flexao.evaluation.groups import corpus_groups, lexicon_groups
from flexao.evaluation.heads import HEAD_JUDGES
from flexao.evaluation.pronouns import case_scores
from flexao.evaluation.scores import all_forms, all_readings, same_words, score
from flexao.evaluation.verdicts import Verdicts
from flexao.lexicon import Lexicon
from flexao.lexicon.coverage import mask_coverage
from flexao.tagger import Tagger
from flexao.words import Sentence
from flexao.words.gold import agrees

GROUP_MEASURES = ("UPOS", "UFeats", "Lemmas", "IFtag", "FullVerb", "Reading")


def headline(
    gold: Sequence[Sentence], system: Sequence[Sentence], labels: Labels
) -> dict[str, float | None]:
    """`score`, without the figures that this corpus has no labels for."""
    scores = score(gold, system)
    return {name: value if labels.can_score(name) else None for name, value in scores.items()}


def evaluate_predictions(
    gold: Sequence[Sentence], system: Sequence[Sentence], lexicon: Lexicon | None
) -> dict[str, Any]:
    """`lexicon` says which words are ambiguous or unknown. Breakdowns need the gold words."""
    labels = Labels.of(gold)
    report: dict[str, Any] = dict(headline(gold, system, labels))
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
    report = evaluate_predictions(gold, tagged, tagger.lexicon)
    if not same_words(gold, tagged):
        return report

    if labels.features or labels.own_tagset:
        mask = mask_coverage(tagger.lexicon, gold)
        report["mask"] = {
            "ceiling": round(mask["percent"], 2),
            "median_readings": mask["median_readings"],
            "mean_readings": round(mask["mean_readings"], 2),
        }
    words = [word for sentence in tagged for word in sentence.words]
    pairs = zip(all_readings(gold), words, strict=True)
    right = np.array([agrees(wanted, labels.visible(word.reading)) for wanted, word in pairs])
    report["calibration"] = calibration([word.confidence for word in words], right)
    return report
