"""Rebuild both shipped models from a data folder. Run it again to go on where it stopped.

python recipe/build.py --data DIR [--encoder DIR]
"""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from flexao.atomic import write_text
from flexao.formats.corpus import read_corpus
from flexao.locations import find_corpus
from flexao.training.mapping import load_mapping

RECIPE, RUNS = Path("recipe"), Path("runs")
TEACHERS = {"teacher": 2, "small": 1}
MAC_MORPHO = RUNS / "mac-morpho.txt"
# The raw texts of each file of labels, and how they are sampled.
TEXTS = {
    "news": ("gsd-sentences news", "--input lines"),
    "folha": ("mac-morpho", "--input words --sample 0.6"),
    "prose": ("encyclopedia science law essays manuals", "--sample 0.06"),
    "speech": ("speech-pt speech-br", "--sample 0.03"),
    "fiction": ("novels-pt machado-de-assis old-spelling bible", "--sample 0.11"),
    "everyday": ("everyday", "--input lines --doubted-by runs/small"),
    "tweets": ("tweets", "--input lines"),
}
SHIPPED = ("fast", "accurate")


def raw_text(data: Path, name: str) -> Path:
    if name != MAC_MORPHO.stem:
        return data / "raw" / f"{name}.txt.xz"
    # It is the newspaper of Bosque's Brazilian half, so its text is worth more than its tags.
    if not MAC_MORPHO.exists():
        corpus = read_corpus(find_corpus("data:mac-morpho/mac-morpho-v1.txt"))
        lines = (" ".join(s.forms) + "\n" for s, _ in load_mapping("mac-morpho").apply(corpus))
        RUNS.mkdir(exist_ok=True)
        write_text(MAC_MORPHO, "".join(lines))
    return MAC_MORPHO


def steps(data: Path, encoder: str | None, more: list[str]) -> Iterator[tuple[Path, list[object]]]:
    """What each step writes, whole or not at all, and the arguments of its command."""

    def each(option: str, values: list[str]) -> list[str]:
        return [part for value in values for part in (option, value)]

    def train(name: str) -> tuple[Path, list[object]]:
        config = RECIPE / f"{name}.toml"
        local = [encoder] if encoder and "network.transformer" in config.read_text() else []
        options = [*each("--encoder", local), *each("--exclude", more)]
        return RUNS / name, ["train", config, "--resume", *options]

    yield from map(train, TEACHERS)
    held_out = tomllib.loads((RECIPE / "fast.toml").read_text())["data"]["exclude"] + more
    common = [*each("--exclude", held_out), "--noise", 0.04, "--swap-clitics", 0.5]
    for name, weight in TEACHERS.items():
        common += ["--teacher", RUNS / name, "--weight", weight]
    for name, (texts, options) in TEXTS.items():
        files = [raw_text(data, text) for text in texts.split()]
        out = RUNS / "labels" / f"{name}.npz"
        yield out, ["distil", *files, *options.split(), *common, "-o", out]
    yield from map(train, SHIPPED)
    for name in SHIPPED:
        yield RUNS / name / "senses", ["senses", "train", "--model", RUNS / name]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="see recipe/README.md")
    parser.add_argument("--encoder", help="a folder, in place of the hub's encoder")
    parser.add_argument("--exclude", action="append", default=[], help="more held-out text")
    parser.add_argument("--only", nargs="+", metavar="STEP", help="such as accurate or news.npz")
    parser.add_argument("--ship", action="store_true", help="copy the two into checkpoints/")
    options = parser.parse_args()
    if not RECIPE.is_dir():
        sys.exit("run this at the top of a clone")
    os.environ["FLEXAO_DATA"] = str(options.data.resolve())
    for result, arguments in steps(options.data, options.encoder, options.exclude):
        if not result.exists() and (not options.only or result.name in options.only):
            print(f"making {result}", flush=True)
            command = [sys.executable, "-m", "flexao", *map(str, arguments)]
            if status := subprocess.run(command).returncode:
                sys.exit(status)
    for name in SHIPPED if options.ship else ():
        shutil.copytree(RUNS / name, Path("checkpoints") / name, dirs_exist_ok=True)


if __name__ == "__main__":
    main()
