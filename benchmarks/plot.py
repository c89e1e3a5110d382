"""Plots accuracy against speed for the rows of the README's table that have both."""

import argparse
import re
from pathlib import Path

from flexao.atomic import write_text
from flexao.comparison.plot import Point, scatter

ROOT = Path(__file__).parents[1]
STYLE = """<style>
text { font: 13px sans-serif; fill: #1f2328; dominant-baseline: middle }
.end { text-anchor: end } .middle { text-anchor: middle }
.grid { stroke: #e4e8ec } .leader { stroke: #59636e } circle { fill: #0969da }
</style><rect width="100%" height="100%" fill="white"/>"""


def points(readme: str, score: str) -> list[Point]:
    table = re.search(r"^\| system \|.*?\n\n", readme, re.M | re.S)[0].strip()
    header, _, *rows = (re.split(r"\s*\|\s*", line)[1:-1] for line in table.splitlines())
    found = []
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        if row["words/s"] and row[score]:
            speed, value = float(row["words/s"].replace(",", "")), float(row[score])
            found.append(Point(re.sub("[*`]", "", row["system"]), speed, value, value, value))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--readme", type=Path, default=ROOT / "README.md")
    parser.add_argument("--score", default="UPOS", help="a column of the table")
    parser.add_argument("--out", type=Path, default=ROOT / "docs/images/accuracy-speed.svg")
    options = parser.parse_args()
    try:
        found = points(options.readme.read_text("utf-8"), options.score)
    except (KeyError, ValueError) as error:
        parser.exit(1, f"{options.readme}: the table lacks a figure: {error}\n")
    svg = scatter(found, f"{options.score} on Bosque test, gold words")
    svg = svg.replace(">", f' xmlns="http://www.w3.org/2000/svg">{STYLE}', 1)
    write_text(options.out, svg + "\n")


if __name__ == "__main__":
    main()
