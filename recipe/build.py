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
# A second round, of the sentences that `wide` is unsure of.
LATER_TEACHERS = {"accurate": 2, "wide": 1}
DOUBTED_TEXTS = {
    "folha": ("mac-morpho", "--input words"),
    "prose": ("encyclopedia science law essays speech-pt speech-br", "--sample 0.2"),
    "fiction": ("novels-pt machado-de-assis old-spelling", "--sample 0.2"),
}
TREE_TEXTS = {
    "news": ("gsd-sentences news", "--input lines --sample 0.5"),
    "folha": ("mac-morpho", "--input words --sample 0.35"),
    "others": ("encyclopedia law manuals speech-pt novels-pt everyday tweets", "--sample 0.025"),
}
# They choose the precomputed forms. The text of the speed benchmark is not among them.
COUNTED = "encyclopedia essays everyday law machado-de-assis manuals news novels-pt science tweets"
FORMS = {"fast": 300_000, "accurate": 60_000}
SHIPPED = ("fast", "accurate")
Step = tuple[Path, list[object]]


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


def steps(data: Path, encoder: str | None, more: list[str]) -> Iterator[Step]:
    """What each step writes, whole or not at all, and the arguments of its command."""

    def each(option: str, values: list[str]) -> list[str]:
        return [part for value in values for part in (option, value)]

    def train(name: str) -> Step:
        config = RECIPE / f"{name}.toml"
        local = [encoder] if encoder and "network.transformer" in config.read_text() else []
        return RUNS / name, ["train", config, "--resume", *each("--encoder", local), *excluded]

    def distil(out: Path, texts: str, options: str, *teaching: object) -> Step:
        files = [raw_text(data, text) for text in texts.split()]
        return out, ["distil", *files, *options.split(), *held_out, *teaching, "-o", out]

    def train_parser(name: str) -> Step:
        command = ["train-parser", RECIPE / f"parser-{name}.toml", "--model", RUNS / name]
        return RUNS / name / "parser" / "parser.npz", [*command, "--resume", *excluded]

    excluded = each("--exclude", more)
    named = tomllib.loads((RECIPE / "fast.toml").read_text())["data"]["exclude"]
    held_out = each("--exclude", named) + excluded

    def label(name: str, texts: str, options: str, teachers: dict[str, int]) -> Step:
        ensemble: list[object] = ["--noise", 0.04, "--swap-clitics", 0.5]
        for teacher, weight in teachers.items():
            ensemble += ["--teacher", RUNS / teacher, "--weight", weight]
        return distil(RUNS / "labels" / f"{name}.npz", texts, options, *ensemble)

    yield from map(train, TEACHERS)
    for name, (texts, options) in TEXTS.items():
        yield label(name, texts, options, TEACHERS)
    yield from map(train, LATER_TEACHERS)
    for name, (texts, options) in DOUBTED_TEXTS.items():
        doubting = f"{options} --doubted-by runs/wide --seed 1"
        yield label(f"doubted-{name}", texts, doubting, LATER_TEACHERS)
    yield train("fast")
    counted = each("--text", [str(raw_text(data, text)) for text in COUNTED.split()])
    for name, count in FORMS.items():
        command = ["build", "forms", RUNS / name, "--count", count]
        yield RUNS / name / "forms.npz", [*command, *counted, *held_out]
    yield train_parser("teacher")
    for name, texts in TREE_TEXTS.items():
        out = RUNS / "trees" / f"{name}.conllu"
        yield distil(out, *texts, "--parse", "--teacher", RUNS / "teacher")
    yield from map(train_parser, SHIPPED)
    for name in SHIPPED:
        yield RUNS / name / "senses" / "head.npz", ["senses", "train", "--model", RUNS / name]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="see recipe/README.md")
    parser.add_argument("--encoder", help="a folder, in place of the hub's encoder")
    parser.add_argument("--exclude", action="append", default=[], help="more held-out text")
    parser.add_argument("--only", nargs="+", metavar="PATH", help="such as accurate, 'labels/*'")
    parser.add_argument("--ship", action="store_true", help="copy the two into checkpoints/")
    options = parser.parse_args()
    if not RECIPE.is_dir():
        sys.exit("run this at the top of a clone")
    os.environ["FLEXAO_DATA"] = str(options.data.resolve())
    for result, arguments in steps(options.data, options.encoder, options.exclude):
        if not result.exists() and any(map(result.match, options.only or ["*"])):
            print(f"making {result}", flush=True)
            command = [sys.executable, "-m", "flexao", *map(str, arguments)]
            if status := subprocess.run(command).returncode:
                sys.exit(status)
    for name in SHIPPED if options.ship else ():
        shutil.copytree(RUNS / name, Path("checkpoints") / name, dirs_exist_ok=True)


if __name__ == "__main__":
    main()
