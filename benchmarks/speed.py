"""Raw text in, CoNLL-U out: flexao beside spaCy, UDPipe and an earlier release, on an idle machine.

It prints the tables of docs/reference/speed.md.
"""

import argparse
import heapq
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from measure import FLEXAO, Cost, Race, Run, measure, run_races

from flexao.formats.decoding import read_lines

_SYSTEMS = (sys.executable, Path(__file__).with_name("systems.py"))
_OURS, _PARSE, _RELEASE = "flexao", "flexao `--parse`", "earlier release"
_SPACY, _OPENBLAS = "spaCy as installed", "spaCy on OpenBLAS"
_PASSAGE_WORDS = 1000
_LONGER = 5
"""The long mixed sample, against the text."""
_PART = 10
"""The slow systems read one line in so many."""


class Text(NamedTuple):
    path: Path
    words: int


class System(NamedTuple):
    kind: str
    """As `systems.py` knows it."""
    model: str
    launcher: Sequence[str] = ()

    def on(self, text: Text, cores: int = 1) -> Run:
        if not self.kind.startswith("flexao"):
            return Run([*_SYSTEMS, "tag", self.kind, self.model, text.path], cores)
        options = ["--model", self.model, "--threads", cores]
        options += ["--parse"] * (self.kind == "flexao-parse")
        return Run([*self.launcher, *FLEXAO, "tag", text.path, *options], cores)

    def latency(self, text: Text) -> float:
        command = (*self.launcher, *_SYSTEMS, "latency", self.kind, self.model, text.path)
        return float(subprocess.check_output(list(map(str, command))))


class Contest(NamedTuple):
    """A race on one text, with a name for each of its runs."""

    text: str
    words: int
    names: list[str]
    race: Race

    def costs(self, name: str) -> list[Cost]:
        return [heat[self.names.index(name)] for heat in self.race.heats]

    def rate(self, name: str) -> str:
        return f"{self.words / median(cost.seconds for cost in self.costs(name)):,.0f}"

    def compared(self, ours: str, theirs: str) -> list[object]:
        """The two speeds, the median and the range of each heat's ratio, and how many there are."""
        pairs = zip(self.costs(ours), self.costs(theirs), strict=True)
        ratios = [other.seconds / own.seconds for own, other in pairs]
        ratio = f"**{median(ratios):.2f}** ({min(ratios):.2f} to {max(ratios):.2f})"
        return [self.rate(ours), self.rate(theirs), ratio, len(ratios)]


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="one sentence a line")
    parser.add_argument("--genres", type=Path, nargs="+", default=[], help="texts to mix")
    parser.add_argument("--model", default="fast")
    parser.add_argument("--release", type=Path, metavar="DIR", help="a clone at an earlier commit")
    parser.add_argument("--spacy", metavar="DIR")
    parser.add_argument("--udpipe", metavar="FILE")
    parser.add_argument("--accurate", nargs="?", const="accurate", metavar="MODEL")
    parser.add_argument("--parse", action="store_true", help="also time each model's parser")
    parser.add_argument("--minutes", type=float, default=6, help="but everything runs once")
    return parser.parse_args()


def _passages(path: Path) -> Iterator[str]:
    lines, words = [], 0
    for line in read_lines(path):
        lines.append(line)
        words += len(line.split())
        if words >= _PASSAGE_WORDS:
            yield "".join(lines) + "\n"
            lines, words = [], 0


def _mixed(genres: Sequence[Path], words: int) -> tuple[list[str], list[str]]:
    """As much of each genre, in passages drawn at random: about so many words, and a long text."""
    chance, count = random.Random(0), max(1, words // _PASSAGE_WORDS // len(genres))
    short, long = [], []
    for path in sorted(genres):
        drawn = heapq.nsmallest(_LONGER * count, _passages(path), key=lambda _: chance.random())
        short += drawn[:count]
        long += drawn
    return short, long


def _texts(options: argparse.Namespace, folder: Path) -> dict[str, Text]:
    lines = list(dict.fromkeys(read_lines(options.text)))
    twenty = [line for line in lines if len(line.split()) == 20][:100]
    texts = {"sentences": lines, "part": lines[::_PART], "first": twenty[:1], "twenty": twenty}
    if options.genres:
        words = sum(len(line.split()) for line in lines)
        texts["mixed"], texts["mixed, long"] = _mixed(options.genres, words)
    written = {}
    for number, (name, parts) in enumerate(texts.items()):
        written[name] = Text(folder / f"{number}.txt", sum(len(part.split()) for part in parts))
        written[name].path.write_text("".join(parts), encoding="utf-8")
    return written


def _systems(options: argparse.Namespace) -> dict[str, System]:
    """Those that were asked for, by the name of their row."""
    release = ("env", f"PYTHONPATH={options.release.resolve() / 'src'}") if options.release else ()
    systems = {
        _OURS: System("flexao", options.model),
        _RELEASE: System("flexao", release and "fast", release),
        _SPACY: System("spacy", options.spacy),
        _OPENBLAS: System("spacy-openblas", options.spacy),
        _PARSE: System("flexao-parse", options.parse and options.model),
        "`accurate`": System("flexao", options.accurate),
        "`accurate --parse`": System("flexao-parse", options.parse and options.accurate),
        "UDPipe": System("udpipe", options.udpipe),
    }
    return {name: system for name, system in systems.items() if system.model}


def _contests(systems: dict[str, System], texts: dict[str, Text]) -> list[Contest]:
    """On one core. The release runs apart from spaCy, which is too slow for as many heats."""
    fields = [
        ("sentences", [_OURS, _RELEASE], 1),
        ("mixed", [_OURS, _RELEASE], 0.7),
        ("sentences", [_SPACY, _OURS, _OPENBLAS, _PARSE], 3),
        ("mixed", [_SPACY, _OURS, _OPENBLAS], 1.5),
    ]
    slow = [name for name in systems if not any(name in wanted for _, wanted, _ in fields)]
    fields += [("part", [name], 0.1) for name in slow]
    contests = []
    for text, wanted, share in fields:
        names = [name for name in wanted if name in systems]
        if text in texts and names != [_OURS]:
            race = Race([systems[name].on(texts[text]) for name in names], share)
            contests.append(Contest(text, texts[text].words, names, race))
    return contests


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], labels: int) -> None:
    print("|", " | ".join(header), "|\n|" + "---|" * labels + "--:|" * (len(header) - labels))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|")
    print()


def _print_ratios(contests: Sequence[Contest]) -> None:
    rows = [
        [contest.text, ours, rival, *contest.compared(ours, rival)]
        for ours in (_OURS, _PARSE)
        for contest in sorted(contests, key=lambda contest: contest.text != "sentences")
        for rival in (_RELEASE, _SPACY, _OPENBLAS)
        if {ours, rival} <= set(contest.names)
    ]
    _table(["text", "system", "rival", "words/s", "rival's", "ratio", "pairs"], rows, 3)


def main() -> None:
    options = _options()
    deadline, systems = time.monotonic() + 60 * options.minutes, _systems(options)
    with tempfile.TemporaryDirectory() as folder:
        texts = _texts(options, Path(folder))
        starts = Race([system.on(texts["first"]) for system in systems.values()], 0.6)
        for run in starts.runs:  # Compiles its bytecode, and reads its files from the disk.
            measure(*run)
        latencies = [system.latency(texts["twenty"]) for system in systems.values()]
        contests, on = _contests(systems, texts), systems[_OURS].on
        cores = [
            Contest(name, text.words, ["two", _OURS], Race([on(text, 2), on(text)], 0.5))
            for name, text in texts.items()
            if name in ("sentences", "mixed, long")
        ]
        run_races([*(contest.race for contest in contests + cores), starts], deadline)

    print("Words:", "; ".join(f"{name} {text.words:,}" for name, text in texts.items()), "\n")
    _print_ratios(contests)
    rows = [[contest.text, *contest.compared("two", _OURS)] for contest in cores]
    _table(["text", "2 cores, words/s", "1 core, words/s", "ratio", "pairs"], rows, 1)
    rows = []
    for index, name in enumerate(systems):
        contest = next(c for c in contests + cores if name in c.names and "mixed" not in c.text)
        memory = max(cost.megabytes for cost in contest.costs(name))
        times = f"{median(starts.seconds(index)):.3f} s", f"{1000 * latencies[index]:.2f} ms"
        rows.append([name, contest.rate(name), *times, f"{memory:.0f} MB"])
    _table(["system", "words/s", "first result", "20-word sentence", "peak memory"], rows, 1)


if __name__ == "__main__":
    main()
