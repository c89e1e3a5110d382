"""Time and peak memory as the input grows, as prose and as one line without punctuation.

python benchmarks/scale.py TEXT[.xz] [MILLIONS ...]
"""

import random
import sys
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


def main(text: str, *millions: str) -> None:
    vocabulary = [w for line in read_lines(Path(text)) for w in line.split() if w.isalpha()]
    print("| input | words | seconds | peak memory |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "text.txt")
        for name, ending in (("sentences", ".\n"), ("one line, no punctuation", " ")):
            for words in (int(float(each) * 1e6) for each in millions or ("1", "10")):
                _write(path, vocabulary, words, ending)
                seconds, megabytes = measure([*FLEXAO, "tag", path])
                print(f"| {name} | {words:,} | {seconds:.1f} | {megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
