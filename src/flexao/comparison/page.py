"""The HTML report: one page, with no script and nothing to fetch."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Any

from flexao.comparison import glossary, summary
from flexao.comparison.plot import Point, scatter
from flexao.comparison.runs import GOLD, PREDICTED
from flexao.evaluation.tables import Cell, Figure, Table, shown

_MATRIX_LABELS = 25


class _Markup(Figure):
    """A cell that is HTML already. Every other cell is escaped."""


def _cell(cell: Cell) -> str:
    return cell if isinstance(cell, _Markup) else escape(shown(cell))


def _heading(name: Cell, numeric: bool) -> str:
    """A score's name shows its meaning when pointed at."""
    score = str(name).partition(":")[0].removesuffix(" (gold category)")
    if numeric and (meaning := glossary.MEANINGS.get(score)):
        return f'<abbr title="{escape(meaning)}">{_cell(name)}</abbr>'
    return _cell(name)


def _grid(header: Sequence[Cell], rows: Iterable[str], kind: str, numeric: Sequence[bool]) -> str:
    cells = zip(header, numeric, strict=True)
    head = "".join(
        f"<th{' class=n' * n}><span>{_heading(name, n)}</span></th>" for name, n in cells
    )
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div class=scroll><table class="{kind}"><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _note(text: str) -> str:
    return f"<p class=note>{escape(text)}</p>" if text else ""


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _table(table: Table) -> str:
    if not table.rows:
        return ""
    numeric = [table.is_numeric(column) for column in range(len(table.header))]
    rows = (
        "".join(f"<td{' class=n' * n}>{_cell(c)}</td>" for c, n in zip(row, numeric, strict=True))
        for row in table.rows
    )
    grid = _grid(table.header, rows, "figures", numeric)
    return f"<h3>{escape(table.title)}</h3>{grid}{_note(table.note)}"


def _details(title: str, body: str, opened: bool = False) -> str:
    return f"<details{' open' * opened}><summary>{escape(title)}</summary>{body}</details>"


def _with_interval(measure: dict[str, Any]) -> Cell:
    ends = ""
    if measure.get("low") is not None:
        ends = f"<small>{measure['low']:.1f}&ndash;{measure['high']:.1f}</small>"
    return _Markup(f"{measure['accuracy']:.2f} {ends}")


def _scores(result: dict[str, Any]) -> Iterator[str]:
    yield _paragraph(glossary.INTERVALS.format(samples=result["samples"]))
    yield _paragraph(glossary.CONDITIONS)
    explained: set[str] = set()
    for table in summary.score_tables(result, _with_interval):
        if not table.rows:
            continue
        names = [name for name in table.header[1:] if name not in explained]
        explained.update(names)
        terms = (f"<dt>{_cell(n)}</dt><dd>{escape(glossary.MEANINGS[n])}</dd>" for n in names)
        # The definitions say all that the table's note does, but for the groups' sizes.
        sizes = "".join(table.note.partition(summary.SIZES)[1:])
        yield _table(table._replace(note=sizes)) + f"<dl>{''.join(terms)}</dl>" * bool(names)
    yield _table(summary.own_table(result))
    yield _table(summary.note_table(result))


def _gold_against_predicted(result: dict[str, Any]) -> Iterator[str]:
    names, rows = ("UFeats", "Lemmas", "FullVerb"), []
    for name, system in result["systems"].items():
        cells: list[Cell] = []
        for measure in names:
            found, given = (
                system.get(c, {}).get("scores", {}).get(measure) for c in (PREDICTED, GOLD)
            )
            both = found is not None and given is not None
            cells += [found, given, Figure(f"{given - found:+.2f}")] if both else [None] * 3
        if any(cell is not None for cell in cells):
            rows.append([name, *cells])
    header = [text for name in names for text in (f"{name}: predicted", "gold", "gain")]
    note = "The gain is the points that a system loses by its own mistakes of category."
    yield _table(
        Table("What the gold category is worth", ["system", *header], rows, note).trimmed()
    )


def _pair_cell(difference: dict[str, float] | None) -> str:
    if difference is None:
        return "<td></td>"
    clear = difference["p"] < summary.SIGNIFICANCE
    kind = "tie" if not clear else "win" if difference["points"] > 0 else "loss"
    tip = f"{difference['low']:+.2f} to {difference['high']:+.2f}, p = {difference['p']:.3f}"
    return f'<td class={kind} title="{tip}">{summary.signed(difference)}</td>'


def _significance(result: dict[str, Any]) -> Iterator[str]:
    if result["pairs"]:
        yield _paragraph(glossary.SIGNIFICANCE)
    yield _table(summary.difference_table(result))
    for test in result["pairs"]:
        pairs = test["differences"]
        rows = (
            f"<th>{_cell(name)}</th>" + "".join(_pair_cell(row.get(other)) for other in pairs)
            for name, row in pairs.items()
        )
        grid = _grid(["", *pairs], rows, "matrix", [False] * (len(pairs) + 1))
        note = _note("Row less column, in points. Point at a cell for its interval and p-value.")
        title = f"Every pair: {test['measure']}, with {summary.CONDITIONS[test['condition']]}"
        yield _details(title, grid + note)


def _speed(result: dict[str, Any]) -> Iterator[str]:
    for name in ("UPOS", "FullVerb"):
        points = []
        for label, system in result["systems"].items():
            if (found := summary.find_measure(system, PREDICTED, name)) and system[
                "words_per_second"
            ]:
                ends = (found.get(end) or found["accuracy"] for end in ("low", "high"))
                points.append(Point(label, system["words_per_second"], found["accuracy"], *ends))
        if points:
            yield f"<h3>{name}</h3>{scatter(points, name)}{_note(glossary.SPEED)}"
    yield _table(summary.cost_table(result))


def _confusion(aspect: str, matrix: dict[str, dict[str, int]]) -> str:
    errors: Counter[str] = Counter()
    for gold, row in matrix.items():
        for predicted, count in row.items():
            errors.update(dict.fromkeys((gold, predicted), count * (gold != predicted)))
    labels = sorted(label for label, _ in errors.most_common(_MATRIX_LABELS))
    worst = max((n for g, row in matrix.items() for p, n in row.items() if g != p), default=1)

    def cell(gold: str, predicted: str) -> str:
        count = matrix.get(gold, {}).get(predicted, 0)
        if not count:
            return "<td></td>"
        if gold == predicted:
            return f"<td class=right>{count:,}</td>"
        return f'<td class=wrong style="--heat:{(count / worst) ** 0.5:.2f}">{count:,}</td>'

    rows = (f"<th>{_cell(g)}</th>" + "".join(cell(g, p) for p in labels) for g in labels)
    title = aspect + f" (the {len(labels)} most confused)" * (len(errors) > len(labels))
    grid = _grid(["", *labels], rows, "matrix", [False] * (len(labels) + 1))
    return f"<figure><figcaption>{escape(title)}</figcaption>{grid}</figure>"


def _error_row(error: dict[str, Any]) -> str:
    examples = "".join(
        f'<div lang=pt title="{escape(e["sent_id"] or "")}">'
        f"{_cell(e['before'])} <mark>{_cell(e['word'])}</mark> {_cell(e['after'])}</div>"
        for e in error["examples"]
    )
    cells = "".join(f"<td>{_cell(error[key])}</td>" for key in ("form", "gold", "predicted"))
    return f"<td class=n>{error['count']:,}</td>{cells}<td>{examples}</td>"


def _mistakes(result: dict[str, Any]) -> Iterator[str]:
    yield _note("With predicted category. In each matrix, rows are gold and columns predicted.")
    for name, system in result["systems"].items():
        if "errors" in system:
            matrices = "".join(_confusion(*item) for item in system["confusion"].items())
            header = ("count", "form", "gold", "predicted", "in context")
            rows = map(_error_row, system["errors"])
            errors = _grid(header, rows, "errors", [True] + [False] * 4)
            body = (
                f"<h3>Confusion matrices</h3><div class=matrices>{matrices}</div>"
                f"<h3>Commonest errors</h3>{errors if system['errors'] else _note('None.')}"
            )
            yield _details(name, body, opened=name == result["reference"])


_SECTIONS = {
    "Scores": _scores,
    "Gold against predicted category": _gold_against_predicted,
    "Significance": _significance,
    "Accuracy against speed": _speed,
    "Errors": _mistakes,
}


def html_report(result: dict[str, Any]) -> str:
    links, sections = [], []
    for title, section in _SECTIONS.items():
        if body := "\n".join(filter(None, section(result))):
            anchor = title.split()[0].lower()
            links.append(f'<a href="#{anchor}">{title}</a>')
            sections.append(f"<section id={anchor}><h2>{title}</h2>\n{body}</section>\n")
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    title = escape(result["title"])
    return (
        "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
        '<meta name=viewport content="width=device-width, initial-scale=1">'
        f'<link rel=icon href="data:,"><title>{title}</title><style>\n{style}</style></head>\n'
        f"<body><h1>{title}</h1><p>{escape(summary.describe(result))}</p>"
        f"<nav>{''.join(links)}</nav>\n{''.join(sections)}"
        f"<footer>{_note('Written by flexao ' + result['flexao'])}</footer></body></html>\n"
    )
