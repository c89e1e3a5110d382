"""Every sense system on the same verbs: accuracy with its interval, and Pires's (2017) counts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from flexao.errors import FlexaoError, require_extra
from flexao.evaluation.bootstrap import interval, paired_difference
from flexao.senses.classical import SYSTEMS, ClassicalSystems
from flexao.senses.corpus import Verb, verbs_of
from flexao.senses.head import SenseHead, best_sense
from flexao.senses.meta_rules import MetaRule
from flexao.senses.table import Table
from flexao.tagger import Tagger, load
from flexao.training.sense_head import Contexts, fit_head, read_contexts

_SAMPLES = 2000
_CONDITIONS = ("tags", "tags_and_trees")


def outcome(verb: Verb, before: Sequence[str], after: Sequence[str]) -> str:
    """`fully`, `partly`, `wrongly` or `not` disambiguated, given the senses before and after."""
    if len(after) > 1 and len(after) == len(before):
        return "not"
    if verb.sense not in after:
        return "wrongly"
    return "fully" if len(after) == 1 else "partly"


def summarise(
    verbs: Sequence[Verb], outcomes: Sequence[str], baseline: Sequence[str]
) -> dict[str, Any]:
    """Only a verb left with its label alone counts as right. Sentences are resampled whole."""
    units: dict[int, int] = {}
    sentences = [units.setdefault(id(verb.sentence), len(units)) for verb in verbs]
    total = np.bincount(sentences)
    right, baseline_right = (
        np.bincount(sentences, [result == "fully" for result in results])
        for results in (outcomes, baseline)
    )
    difference = paired_difference(right, baseline_right, total, _SAMPLES)
    assert difference is not None
    return {
        "accuracy": round(100 * outcomes.count("fully") / len(verbs), 2),
        "interval": interval(right, total, _SAMPLES),
        "over_mfs": difference._asdict(),
        "correct": outcomes.count("fully") + outcomes.count("partly"),
        "fully": outcomes.count("fully"),
        "wrongly": outcomes.count("wrongly"),
        "not_disambiguated": outcomes.count("not"),
    }


def available_systems(
    model: str | None, refit: bool, needs_head: bool
) -> tuple[list[str], Tagger | None, dict[str, str]]:
    """The classical systems that can run, the tagger with its head, and why any are left out."""
    names, tagger, skipped = list(SYSTEMS), None, {}
    try:
        require_extra("train", "fitting it", "sklearn")
    except FlexaoError as error:
        names = [name for name in names if "maxent" not in name]
        skipped = dict.fromkeys(["maxent", "head"] if refit else ["maxent"], str(error))
    if "head" not in skipped:
        try:
            tagger = load(model, senses=True)
        except FlexaoError as error:
            if needs_head:
                raise
            skipped["head"] = str(error)
    return names, tagger, skipped


@dataclass
class Comparison:
    """Gathers outcomes over one split or over folds, for verbs with several senses."""

    train: Sequence[Verb]
    meta_rules: Sequence[MetaRule]
    table: Table | None = None
    tagger: Tagger | None = None
    """With its sense head, if that is to be scored."""
    systems: Sequence[str] = SYSTEMS
    parser: Tagger | None = None
    """To score the classical systems on its tags and trees as well."""
    scored: list[Verb] = field(default_factory=list)
    _outcomes: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    _predicted: dict[tuple[str, str], list[str]] = field(default_factory=lambda: defaultdict(list))
    _reachable: int = 0
    _missed: int = 0

    def hold_out(self, verbs: Sequence[Verb]) -> None:
        scored = self._classical(self.train, verbs)
        if self.tagger and (head := self.tagger.sense_head):
            known = read_contexts(self.tagger, head.encoder, scored)
            self._neural(self.tagger, head, scored, known)

    def cross_validate(self, folds: int) -> None:
        """Within the training set. The head has seen it all, so it is fitted anew each time."""
        for train, held in _folds(self.train, folds):
            scored = self._classical(train, held)
            if scored and train and self.tagger and (head := self.tagger.sense_head):
                lemmas = fit_head(train, self._train_contexts, head.weights.penalty)
                refitted = SenseHead(head.encoder, head.weights._replace(lemmas=lemmas))
                self._neural(self.tagger, refitted, scored, self._train_contexts)

    def results(self) -> dict[str, Any]:
        if not self.scored:
            raise FlexaoError("nothing to score: no held-out verb has several known senses")
        return {
            "verbs": len(self.scored),
            "ceiling": round(100 * self._reachable / len(self.scored), 2),
            "systems": {
                name: summarise(self.scored, outcomes, self._outcomes["mfs"])
                for name, outcomes in self._outcomes.items()
                if len(outcomes) == len(self.scored)
            },
            **({"predicted": self._cost_of_prediction()} if self.parser else {}),
        }

    def _cost_of_prediction(self) -> dict[str, Any]:
        systems = {}
        for name in self.systems:
            tags, both = (
                summarise(self.scored, self._predicted[name, condition], self._outcomes[name])
                for condition in _CONDITIONS
            )
            systems[name] = {
                "tags": tags["accuracy"],
                "tags_and_trees": both["accuracy"],
                "over_gold": both["over_mfs"],
            }
        return {"missed": self._missed, "systems": systems}

    @cached_property
    def _train_contexts(self) -> Contexts:
        assert self.tagger and self.tagger.sense_head
        return read_contexts(self.tagger, self.tagger.sense_head.encoder, self.train)

    def _classical(self, train: Sequence[Verb], held: Sequence[Verb]) -> list[Verb]:
        trained = ClassicalSystems(train, self.meta_rules, self.table)
        scored = [verb for verb in held if len(trained.senses.get(verb.lemma, ())) > 1]
        self.scored += scored
        for verb in scored:
            senses = trained.senses[verb.lemma]
            self._reachable += verb.sense in senses
            for name in self.systems:
                self._outcomes[name].append(outcome(verb, senses, trained.disambiguate(name, verb)))
        if self.parser:
            self._on_predictions(self.parser, trained, scored)
        return scored

    def _on_predictions(self, parser: Tagger, trained: ClassicalSystems, verbs: list[Verb]) -> None:
        """From gold words. A verb that the tagger does not find gets no sense."""
        sentences = {id(verb.sentence): verb.sentence for verb in verbs}
        parsed = dict(zip(sentences, parser.tag_sentences(sentences.values()), strict=True))
        for verb in verbs:
            own, index = parsed[id(verb.sentence)], verb.node.index
            reading = own.readings[index]
            self._missed += (reading.upos, reading.lemma.lower()) != ("VERB", verb.lemma)
            on_gold_tree = replace(verb.sentence, readings=own.readings)
            for condition, sentence in zip(_CONDITIONS, (on_gold_tree, own), strict=True):
                found = next((v for v in verbs_of(sentence) if v.node.index == index), None)
                for name in self.systems:
                    left = trained.disambiguate(name, found) if found else []
                    result = outcome(verb, trained.senses[verb.lemma], left)
                    self._predicted[name, condition].append(result)

    def _neural(self, tagger: Tagger, head: SenseHead, verbs: list[Verb], known: Contexts) -> None:
        """Once given the gold lemma, as the classical systems are; once from the words alone."""
        sentences = {id(verb.sentence): verb.sentence for verb in verbs}
        plain = Tagger(tagger.system, tagger.lexicon, tagger.rules, sense_head=head)
        tagged = dict(zip(sentences, plain.tag_sentences(sentences.values()), strict=True))
        for verb in verbs:
            given = None
            if weights := head.weights.lemmas.get(verb.lemma):
                several = len(weights.senses) > 1
                given = best_sense(weights, known[verb]) if several else weights.senses[0]
            own = tagged[id(verb.sentence)].senses.get(verb.node.index)
            for name, sense in (("head", given), ("head-own-lemmas", own)):
                self._outcomes[name].append(outcome(verb, (), [sense]) if sense else "not")


def _folds(verbs: Sequence[Verb], count: int) -> Iterator[tuple[list[Verb], list[Verb]]]:
    """Runs of whole sentences, so that a text is seldom on both sides."""
    sentences = dict.fromkeys(id(verb.sentence) for verb in verbs)
    fold_of = {key: rank * count // len(sentences) for rank, key in enumerate(sentences)}
    for fold in sorted(set(fold_of.values())):
        yield (
            [verb for verb in verbs if fold_of[id(verb.sentence)] != fold],
            [verb for verb in verbs if fold_of[id(verb.sentence)] == fold],
        )
