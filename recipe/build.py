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

RECIPE, RUNS = Path("recipe"), Path("runs")
TEACHERS = {"accurate": 3, "small-labels": 1}
# The raw texts of each file of labels, and how they are sampled.
TEXTS = {
    "news": ("gsd-sentences news", "--input lines"),
    "prose": ("encyclopedia science law essays manuals", "--sample 0.12"),
    "speech": ("speech-pt speech-br", "--sample 0.05"),
    "fiction": ("novels-pt machado-de-assis old-spelling bible", "--sample 0.11"),
    "everyday": ("everyday", "--input lines --sample 0.7 --doubted-by runs/small-labels"),
    "tweets": ("tweets", "--input lines"),
}
SHIPPED = ("fast", "accurate")


def steps(data: Path, encoder: str | None, more: list[str]) -> Iterator[tuple[Path, list[object]]]:
    """What each step writes, whole or not at all, and the arguments of its command."""

    def each(option: str, values: list[str]) -> list[str]:
        return [part for value in values for part in (option, value)]

    def train(name: str) -> tuple[Path, list[object]]:
        config = RECIPE / f"{name}.toml"
        local = [encoder] if encoder and "network.transformer" in config.read_text() else []
        options = [*each("--encoder", local), *each("--exclude", more)]
        return RUNS / name, ["train", config, "--resume", *options]

    yield from map(train, ("transformer-bosque", "transformer-corpora", "accurate"))
    yield from map(train, ("small-corpora", "small-labels"))
    held_out = tomllib.loads((RECIPE / "fast.toml").read_text())["data"]["exclude"] + more
    common = [*each("--exclude", held_out), "--noise", 0.04, "--swap-clitics", 0.5]
    for name, weight in TEACHERS.items():
        common += ["--teacher", RUNS / name, "--weight", weight]
    for name, (texts, options) in TEXTS.items():
        files = [data / "raw" / f"{text}.txt.xz" for text in texts.split()]
        out = RUNS / "labels" / f"{name}.npz"
        yield out, ["distil", *files, *options.split(), *common, "-o", out]
    yield train("fast")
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
    environment = {**os.environ, "FLEXAO_DATA": str(options.data.resolve())}
    for result, arguments in steps(options.data, options.encoder, options.exclude):
        if not result.exists() and (not options.only or result.name in options.only):
            print(f"making {result}", flush=True)
            command = [sys.executable, "-m", "flexao", *map(str, arguments)]
            if status := subprocess.run(command, env=environment).returncode:
                sys.exit(status)
    for name in SHIPPED if options.ship else ():
        shutil.copytree(RUNS / name, Path("checkpoints") / name, dirs_exist_ok=True)


if __name__ == "__main__":
    main()
