"""The classical systems (rules, a classifier, or one after the other)."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from flexao.errors import FlexaoError
from flexao.senses.classifiers import Classifier, MaxEnt, NaiveBayes
from flexao.senses.corpus import Verb, by_lemma
from flexao.senses.induction import induce_table
from flexao.senses.meta_rules import MetaRule
from flexao.senses.rules import RuleSet, apply_rules, generate_rules
from flexao.senses.table import Table
from flexao.senses.tbl import Learnt, learn_order

SYSTEMS = (
    "mfs", "nb", "maxent",
    "rules", "rules+mfs", "rules+nb", "rules+maxent",
    "rules+tbl", "rules+tbl+mfs", "rules+tbl+nb", "rules+tbl+maxent",
)  # fmt: skip
_CLASSIFIERS: dict[str, Callable[[Sequence[Verb]], Classifier]] = {
    "nb": NaiveBayes,
    "maxent": MaxEnt,
}


def needs_labels(system: str) -> bool:
    """Whether a table alone is too little for it."""
    return not {"tbl", *_CLASSIFIERS}.isdisjoint(system.split("+"))


class ClassicalSystems:
    """All of `SYSTEMS` over one training set. Each part is trained when first needed."""

    def __init__(
        self, train: Sequence[Verb], meta_rules: Sequence[MetaRule], table: Table | None = None
    ) -> None:
        self.table = induce_table(train) if table is None else table
        self.meta_rules = meta_rules
        counts = Counter((verb.lemma, verb.sense) for verb in train)
        self.senses = {
            lemma: sorted((s.name for s in senses), key=lambda s: -counts[lemma, s])
            for lemma, senses in self.table.items()
        }
        """The most frequent first; among equals, in the table's order."""
        self.train = [verb for verb in train if verb.sense in self.senses.get(verb.lemma, ())]
        if train and not self.train:
            raise FlexaoError(
                f"no training label is a sense in the table (the first: {train[0].lemma} "
                f"{train[0].sense}); name a treebank with the table's senses with --train"
            )
        self._examples = by_lemma(self.train)
        self._classifiers: dict[tuple[str, str], Classifier | None] = {}

    @cached_property
    def generated(self) -> RuleSet:
        return generate_rules(self.table, self.meta_rules)

    @cached_property
    def learnt(self) -> Learnt:
        return learn_order(self.generated, self.train)

    def disambiguate(self, system: str, verb: Verb) -> list[str]:
        """The senses that `system` leaves; none for a lemma that the table lacks."""
        stages, left = system.split("+"), self.senses.get(verb.lemma, [])
        if "rules" in stages:
            rules = self.learnt.rules if "tbl" in stages else self.generated
            left = apply_rules(rules.get(verb.lemma, ()), verb.node, left)
        if len(left) < 2 or stages[-1] in ("rules", "tbl"):
            return left
        scores = self._scores(stages[-1], verb) if stages[-1] in _CLASSIFIERS else {}
        return [max(left, key=lambda sense: scores.get(sense, float("-inf")))]

    def _scores(self, kind: str, verb: Verb) -> Mapping[str, float]:
        if (kind, verb.lemma) not in self._classifiers:
            examples = self._examples.get(verb.lemma, [])
            learnable = len({example.sense for example in examples}) > 1
            self._classifiers[kind, verb.lemma] = (
                _CLASSIFIERS[kind](examples) if learnable else None
            )
        classifier = self._classifiers[kind, verb.lemma]
        return classifier.scores(verb) if classifier else {}
