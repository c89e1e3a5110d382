"""A comparison's tables, which the terminal, Markdown and the HTML report share."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flexao.comparison.measures import HARD, OVERALL
from flexao.comparison.runs import GOLD, PREDICTED
from flexao.evaluation.tables import Cell, Figure, Table

CONDITIONS = {PREDICTED: "predicted category", GOLD: "gold category"}
SIGNIFICANCE = 0.05
SIZES = "Words: "
_GIVEN_AWAY = ("UPOS", "que", "a", "FullVerb")
_SHORT = {"accusative/dative/reflexive": "acc/dat/refl", "nominative/oblique": "nom/obl"}

Show = Callable[[dict[str, Any]], Cell]
"""From a measure's summary to its cell."""


def accuracy(measure: dict[str, Any]) -> Cell:
    return measure["accuracy"]


def _interval(measure: dict[str, Any]) -> Cell:
    if measure.get("low") is None:
        return None
    return Figure(f"{measure['low']:.2f}\N{EN DASH}{measure['high']:.2f}")


def signed(difference: dict[str, float] | None) -> Cell:
    if not difference:
        return None
    return Figure(f"{difference['points']:+.2f}" + ("*" if difference["p"] < SIGNIFICANCE else " "))


def find_measure(system: dict[str, Any], condition: str, name: str) -> dict[str, Any] | None:
    found = system.get(condition, {})
    if name in found.get("measures", {}):
        return found["measures"][name]
    # A file with other words than the gold ones has only the official scores.
    official = found.get("scores", {}).get(name)
    return None if official is None else {"accuracy": official}


def describe(result: dict[str, Any]) -> str:
    data, systems = result["data"], result["systems"]
    files = "; ".join(f"{role}: {name}" for role, name in data["files"].items())
    notes = [
        f"{data['words']:,} words in {data['sentences']:,} sentences, {data['split']} ({files})."
    ]
    if data["own_tagset"]:
        notes.append("UPOS is the accuracy on the corpus's own tagset.")
    fixed = [name for name, system in systems.items() if system["kind"] != "trained"]
    if data["folds"] and fixed:
        notes.append(f"Not retrained for each fold, so may have seen its text: {', '.join(fixed)}.")
    if unaligned := [name for name, system in systems.items() if "errors" not in system]:
        notes.append(f"Scored by F1 on other words than the gold ones: {', '.join(unaligned)}.")
    return " ".join(notes)


def _grid(
    result: dict[str, Any], title: str, columns: Sequence[tuple[str, str]], show: Show, note: str
) -> Table:
    mixed = len({condition for condition, _ in columns}) > 1
    header = [
        _SHORT.get(n, n) + (" (gold category)" if mixed and c == GOLD else "") for c, n in columns
    ]
    rows = []
    for name, system in result["systems"].items():
        found = [find_measure(system, *column) for column in columns]
        cells = [show(measure) if measure else None for measure in found]
        if any(cell is not None for cell in cells):
            rows.append([name, *cells])
    return Table(title, ["system", *header], rows, note).trimmed()


def _group_sizes(result: dict[str, Any]) -> str:
    for system in result["systems"].values():
        if measures := system[PREDICTED]["measures"]:
            sized = [name for name in HARD if name in measures and HARD[name] != "IFtag"]
            return ", ".join(f"{_SHORT.get(n, n)} {measures[n]['total']:,}" for n in sized)
    return ""


def score_tables(result: dict[str, Any], show: Show = accuracy) -> Iterator[Table]:
    yield _grid(
        result,
        "With predicted category",
        [(PREDICTED, name) for name in OVERALL],
        show,
        "Nominal: gender and number of nouns and adjectives." * result["data"]["features"],
    )
    yield _grid(
        result,
        "With gold category (--keep upos)",
        [(GOLD, name) for name in (*OVERALL, "ambiguous verbs") if name not in _GIVEN_AWAY],
        show,
        "",
    )
    yield _grid(
        result,
        "Hard words, with predicted category",
        [(PREDICTED, name) for name in HARD],
        show,
        "Whole reading of ambiguous and unknown words; IFtag of ambiguous verbs; category of que "
        f"and a; case of ambiguous pronouns. {SIZES}{_group_sizes(result)}.",
    )


_KEY_COLUMNS = (
    *((PREDICTED, n) for n in ("UPOS", "UFeats", "Lemmas", "FullVerb")),
    (GOLD, "IFtag"),
)


def difference_table(result: dict[str, Any]) -> Table:
    return _grid(
        result,
        f"Points above {result['reference']}",
        _KEY_COLUMNS,
        lambda measure: signed(measure.get("difference")),
        f"* p < {SIGNIFICANCE}, paired bootstrap over sentences, not corrected for multiple tests.",
    )


def own_table(result: dict[str, Any]) -> Table:
    rows = [
        [name, figure, *(system[condition]["own"].get(figure) for condition in CONDITIONS)]
        for name, system in result["systems"].items()
        for figure in system[PREDICTED]["own"]
    ]
    return Table("Systems' own figures", ("system", "figure", *CONDITIONS.values()), rows)


def note_table(result: dict[str, Any]) -> Table:
    """Notes often quote a published figure, so the two likeliest scores stand beside them."""
    rows = []
    for name, system in result["systems"].items():
        if system["note"]:
            found = find_measure(system, PREDICTED, "UPOS"), find_measure(system, GOLD, "IFtag")
            rows.append([name, *(accuracy(f) if f else None for f in found), system["note"]])
    return Table("Notes", ("system", "UPOS", "IFtag (gold category)", "note"), rows).trimmed()


def cost_table(result: dict[str, Any]) -> Table:
    rows = [
        [
            name,
            None if system["train_seconds"] is None else Figure(f"{system['train_seconds']:,.1f}"),
            system["words_per_second"],
        ]
        for name, system in result["systems"].items()
    ]
    note = (
        "CPU time. Training includes the lexicon, for one fold. Tagging is one pass over the gold "
        "words, already looked up in the lexicon."
    )
    return Table("Cost", ("system", "training (s)", "words/s"), rows, note).trimmed()


def summary_tables(result: dict[str, Any]) -> list[Table]:
    resamples = f"{result['samples']:,} resamples of the sentences."
    return [
        *score_tables(result),
        own_table(result),
        note_table(result),
        _grid(result, "95% intervals", _KEY_COLUMNS, _interval, resamples),
        difference_table(result),
        cost_table(result),
    ]
