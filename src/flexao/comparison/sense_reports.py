"""Sense rules and results, for people to read."""

from collections.abc import Mapping, Sequence
from typing import Any

from flexao.evaluation.tables import Cell, Figure, Table, shown
from flexao.senses.meta_rules import MetaRule
from flexao.senses.noise import Share
from flexao.senses.rules import RuleSet, SenseRule
from flexao.senses.table import Sense
from flexao.senses.tbl import Learnt, Trial

_DIFFERENCE = "{points:+.1f} ({low:+.1f} to {high:+.1f})"


def rule_listing(
    lemma: str, senses: Sequence[Sense], rules: RuleSet, trials: Mapping[SenseRule, Trial]
) -> str:
    """A lemma's senses with their examples, then its rules in order."""
    lines = [lemma]
    lines += [f"  {s.name}: {s.example}" if s.example else f"  {s.name}" for s in senses]
    for number, rule in enumerate(rules.get(lemma, ()), 1):
        trial = trials.get(rule)
        record = f"; fired {trial.fired}, wrong {trial.wrong}" if trial else ""
        lines.append(f"  {number}. keep {rule.keep}, drop {rule.drop} if {rule.condition}")
        lines.append(f"     from {rule.origin.label}{record}")
    if not rules.get(lemma):
        lines.append("  no rules")
    return "\n".join(map(shown, lines)) + "\n\n"


def meta_rule_table(meta_rules: Sequence[MetaRule], learnt: Learnt) -> Table:
    rows: list[list[Cell]] = []
    for meta in meta_rules:
        own = learnt.report[meta]
        accuracy = None if own.accuracy is None else 100 * own.accuracy
        rows.append([meta.label, own.generated, own.kept, own.fired, own.wrong, accuracy])
    return Table(
        "Meta-rules on the training set",
        ["meta-rule", "generated", "kept", "fired", "wrong", "accuracy"],
        rows,
        "Each generated rule is run alone. It is wrong when it removes the label.",
    )


def comparison_tables(results: Mapping[str, Any]) -> list[Table]:
    return [_accuracy_table(results), *([_cost_table(results)] if "predicted" in results else [])]


def _accuracy_table(results: Mapping[str, Any]) -> Table:
    rows: list[list[Cell]] = []
    for name, own in results["systems"].items():
        gain = _DIFFERENCE.format(**own["over_mfs"])
        rows.append(
            [
                name,
                Figure(f"{own['accuracy']:.1f}"),
                Figure("{:.1f} to {:.1f}".format(*own["interval"])),
                None if name == "mfs" else Figure(gain),
                *(own[count] for count in ("correct", "fully", "wrongly", "not_disambiguated")),
            ]
        )
    return Table(
        f"Verb senses: {results['scored_on']}, {results['verbs']:,} ambiguous verbs",
        ["system", "accuracy", "95% interval", "over mfs", "correct", "fully", "wrongly", "not"],
        rows,
        f"The label is among the lemma's known senses for {results['ceiling']:.1f}% of them.",
    )


def _cost_table(results: Mapping[str, Any]) -> Table:
    predicted = results["predicted"]
    rows: list[list[Cell]] = [
        [
            name,
            Figure(f"{results['systems'][name]['accuracy']:.1f}"),
            *(Figure(f"{own[condition]:.1f}") for condition in ("tags", "tags_and_trees")),
            Figure(_DIFFERENCE.format(**own["over_gold"])),
        ]
        for name, own in predicted["systems"].items()
    ]
    return Table(
        "With predicted tags and trees",
        ["system", "gold", "predicted tags", "and trees", "against gold"],
        rows,
        f"The tagger misses {predicted['missed']} of the verbs or their lemmas.",
    )


def noise_table(shares: Sequence[Share]) -> Table:
    rows: list[list[Cell]] = [
        [name, 100 * part / whole if whole else None, whole] for name, part, whole in shares
    ]
    return Table("Noise in the labels", ["sign", "percent", "of"], rows)
