"""An ambiguity profile, as tables."""

from collections.abc import Iterator
from typing import Any

from flexao.evaluation.scores import percent
from flexao.evaluation.tables import Table

_SHARE = ("words", "percent", "forms")


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.items())


def _shares(title: str, shares: dict[str, Any], *more: str, note: str = "") -> Table:
    names = (*_SHARE, *more)
    rows = [[kind, *(share[name] for name in names)] for kind, share in shares.items()]
    return Table(title, ("ambiguous in", *names), rows, note)


def _verb_tables(verbs: dict[str, Any]) -> Iterator[Table]:
    yield Table("Verbs", _SHARE, [[verbs[name] for name in _SHARE]])
    yield _shares("Ambiguous verbs", verbs["ambiguous"])
    yield _shares(
        "Ambiguous verbs, by feature",
        verbs["features"],
        "instances",
        note="instances: each ambiguous word counts once for every value that it admits.",
    )
    for kind, entries in verbs["commonest"].items():
        rows = [
            [
                entry["form"],
                entry["words"],
                _counts(entry["gold"]),
                "; ".join(f"{lemma} {' '.join(tags)}" for lemma, tags in entry["tags"].items()),
            ]
            for entry in entries
        ]
        title = f"Commonest verb forms ambiguous in {kind.replace('both', 'lemma and inflection')}"
        yield Table(title, ("form", "words", "gold lemmas", "admissible"), rows)


def profile_tables(profile: dict[str, Any]) -> Iterator[Table]:
    sizes = [profile[name] for name in ("sentences", "words", "forms", "mean_readings")]
    yield Table("Corpus", ("sentences", "words", "forms", "readings a word"), [sizes])
    yield Table(
        "Categories",
        ("category", "words", "percent"),
        [[name, n, percent(n, profile["words"])] for name, n in profile["categories"].items()],
    )
    yield _shares("Ambiguous words", profile["ambiguous"])
    yield Table(
        "Forms most often outside their commonest category",
        ("form", "words", "gold categories"),
        [[entry["form"], entry["words"], _counts(entry["gold"])] for entry in profile["hardest"]],
    )
    if profile["verbs"]["words"]:
        yield from _verb_tables(profile["verbs"])
    for problem, cases in profile["pronouns"].items():
        rows = [[case, *forms.values(), sum(forms.values())] for case, forms in cases.items()]
        if any(row[-1] for row in rows):
            header = ("case", *next(iter(cases.values())), "total")
            yield Table(f"Pronouns: {problem}", header, rows, "Case is derived from the tree.")
