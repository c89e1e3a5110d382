"""Raw text in, CoNLL-U out: flexao beside spaCy, UDPipe and an earlier release, on an idle machine.

It prints the tables of docs/speed.md.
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

from measure import FLEXAO, Race, Run, measure, run_races

from flexao.formats.decoding import read_lines

_SYSTEMS = (sys.executable, Path(__file__).with_name("systems.py"))
_PASSAGE_WORDS = 1000
_LONGER = 6
"""The long mixed sample, against the text."""
_PART = 10
"""The slow systems read one line in so many."""


class Text(NamedTuple):
    path: Path
    words: int


class System(NamedTuple):
    name: str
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


def _systems(options: argparse.Namespace) -> tuple[list[System], list[System]]:
    """flexao and the rivals that it races; and the slow systems."""
    quick, slow = [System("flexao", "flexao", options.model)], []
    if options.release:
        launcher = ("env", f"PYTHONPATH={options.release.resolve() / 'src'}")
        quick.append(System("earlier release", "flexao", "fast", launcher))
    if options.spacy:
        quick.append(System("spaCy as installed", "spacy", options.spacy))
        quick.append(System("spaCy on OpenBLAS", "spacy-openblas", options.spacy))
    if options.parse:
        slow.append(System("flexao `--parse`", "flexao-parse", options.model))
    if options.accurate:
        slow.append(System("`accurate`", "flexao", options.accurate))
    if options.accurate and options.parse:
        slow.append(System("`accurate` `--parse`", "flexao-parse", options.accurate))
    if options.udpipe:
        slow.append(System("UDPipe", "udpipe", options.udpipe))
    return quick, slow


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], labels: int) -> None:
    print("|", " | ".join(header), "|\n|" + "---|" * labels + "--:|" * (len(header) - labels))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|")
    print()


def _rate(text: Text, race: Race, run: int) -> str:
    return f"{text.words / median(race.seconds(run)):,.0f}"


def _compared(text: Text, race: Race) -> list[object]:
    """The two speeds, the median and the range of each pair's ratio, and the number of pairs."""
    ratios = [theirs.seconds / ours.seconds for ours, theirs in race.heats]
    ratio = f"**{median(ratios):.2f}** ({min(ratios):.2f} to {max(ratios):.2f})"
    return [_rate(text, race, 0), _rate(text, race, 1), ratio, len(ratios)]


def main() -> None:
    options = _options()
    deadline = time.monotonic() + 60 * options.minutes
    quick, slow = _systems(options)
    (ours, *rivals), systems = quick, quick + slow
    with tempfile.TemporaryDirectory() as folder:
        texts = _texts(options, Path(folder))
        for system in systems:  # Compiles its bytecode, and reads its files from the disk.
            measure(*system.on(texts["first"]))
        latencies = [system.latency(texts["twenty"]) for system in systems]
        duels = {
            (name, rival): Race([ours.on(texts[name]), rival.on(texts[name])], share)
            for name, share in (("sentences", 1), ("mixed", 0.7))
            for rival in rivals
            if name in texts
        }
        parsing = {
            rival: Race([system.on(texts["sentences"]), rival.on(texts["sentences"])], 0.7)
            for system in slow[: options.parse]
            for rival in rivals
            if rival.kind.startswith("spacy")
        }
        cores = {
            name: Race([ours.on(texts[name], 2), ours.on(texts[name])], 0.4)
            for name in ("sentences", "mixed, long")
            if name in texts
        }
        parts = {system: Race([system.on(texts["part"])], 0.1) for system in slow}
        starts = Race([system.on(texts["first"]) for system in systems], 0.6)
        run_races(
            [*duels.values(), *parsing.values(), *cores.values(), *parts.values(), starts], deadline
        )

    print("Words:", "; ".join(f"{name} {text.words:,}" for name, text in texts.items()), "\n")
    rows = [[name, rival.name, *_compared(texts[name], r)] for (name, rival), r in duels.items()]
    for rival, race in parsing.items():
        rows.append(["sentences, `--parse`", rival.name, *_compared(texts["sentences"], race)])
    _table(["text", "rival", "flexao, words/s", "rival, words/s", "ratio", "pairs"], rows, 2)
    rows = [[name, *_compared(texts[name], race)] for name, race in cores.items()]
    _table(["text", "2 cores, words/s", "1 core, words/s", "ratio", "pairs"], rows, 1)
    rows = []
    for index, system in enumerate(systems):
        race = parts.get(system) or duels.get(("sentences", system)) or cores["sentences"]
        rate = _rate(texts["part" if system in slow else "sentences"], race, -1)
        start, memory = median(starts.seconds(index)), race.heats[0][-1].megabytes
        times = f"{start:.3f} s", f"{1000 * latencies[index]:.2f} ms"
        rows.append([system.name, rate, *times, f"{memory:.0f} MB"])
    _table(["system", "words/s", "first result", "20-word sentence", "peak memory"], rows, 1)


if __name__ == "__main__":
    main()
