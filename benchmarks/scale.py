"""Time and peak memory on real texts, and as invented input grows: prose, and one endless line."""

import argparse
import random
import tempfile
from pathlib import Path

from measure import FLEXAO, measure

from flexao.formats.decoding import read_lines

_INVENTED = 0.01
"""The share of words that are new coinages, so that the caches never stop filling."""


def _write(path: Path, vocabulary: list[str], words: int, ending: str) -> None:
    chance = random.Random(0)
    with path.open("w", encoding="utf-8") as out:
        for _ in range(words // 20):
            sentence = (
                "".join(chance.choices("bcdfglmnprstvaeiou", k=4)) + word
                if chance.random() < _INVENTED
                else word
                for word in chance.choices(vocabulary, k=20)
            )
            out.write(" ".join(sentence).capitalize() + ending)


def _row(name: str, words: int, paths: list[Path]) -> None:
    seconds, megabytes = measure([*FLEXAO, "tag", *paths])
    print(f"| {name} | {words:,} | {words / seconds:,.0f} | {megabytes:.0f} MB |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, nargs="+", help="the first lends its words to the rest")
    parser.add_argument("--millions", type=float, nargs="*", default=[1, 10], help="to invent")
    options = parser.parse_args()
    print("| input | words | words/s | peak memory |\n|---|--:|--:|--:|")
    words = sum(len(line.split()) for text in options.texts for line in read_lines(text))
    _row("real texts", words, options.texts)
    vocabulary = [w for line in read_lines(options.texts[0]) for w in line.split() if w.isalpha()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "text.txt")
        for name, ending in (("random sentences", ".\n"), ("one line, no punctuation", " ")):
            for words in (int(millions * 1e6) for millions in options.millions):
                _write(path, vocabulary, words, ending)
                _row(name, words, [path])


if __name__ == "__main__":
    main()
