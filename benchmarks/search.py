"""Speed and memory of `search` and `count` on a tagged corpus, checked against a plain script.

python benchmarks/search.py TAGGED.conllu [MILLIONS]

The sample is repeated until it has that many words. Linux only.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from measure import FLEXAO

_COMPOUND = '[lemma="ter"] []{0,2} [VerbForm="Part"]'
_SUBJUNCTIVE = '[Mood="Sub" & Tense="Fut"]'


def _plainly(lines: Iterable[str]) -> tuple[Counter[tuple[str, str]], Counter[tuple[str]], int]:
    """Lemmas with their categories, the lemmas of future subjunctives, and compound tenses."""
    lemmas, subjunctives, compounds = Counter(), Counter(), 0
    for _, block in groupby(lines, str.isspace):
        rows = [row for line in block if (row := line.split("\t"))[0].isdecimal()]
        reach = 0
        for index, row in enumerate(rows):
            lemmas[row[2], row[3]] += 1
            if "Mood=Sub" in row[5] and "Tense=Fut" in row[5]:
                subjunctives[row[2],] += 1
            if row[2] == "ter":
                near = range(index + 1, min(index + 4, len(rows)))
                end = max((n for n in near if "VerbForm=Part" in rows[n][5]), default=0)
                compounds, reach = compounds + (end > reach), max(reach, end)
    return lemmas, subjunctives, compounds


def _run(arguments: list[str], out: Path) -> tuple[float, float]:
    """Seconds of CPU time, and megabytes at the peak."""
    process = subprocess.Popen([*FLEXAO, *arguments, "-o", out])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {process.args}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def _found(command: str, out: Path) -> object:
    with out.open(encoding="utf-8") as lines:
        if command == "search":
            return sum(1 for _ in lines)
        rows = [list(json.loads(line).values()) for line in lines]
    return {tuple(key): count for *key, count, _ in rows}


def main(tagged: str, millions: str = "10") -> None:
    # Streamed, because a child's peak memory starts from its parent's.
    with Path(tagged).open(encoding="utf-8") as lines:
        lemmas, subjunctives, compounds = _plainly(lines)
    copies = max(1, round(float(millions) * 1e6 / lemmas.total()))
    words = copies * lemmas.total()
    nouns = sum(count for (_, upos), count in lemmas.items() if upos == "NOUN")
    cases = [
        (["search", _COMPOUND], copies * compounds),
        (["search", '[upos="NOUN"]'], copies * nouns),
        (["count"], {key: copies * n for key, n in lemmas.items()}),
        (
            ["count", "--by", "lemma", "--where", _SUBJUNCTIVE],
            {key: copies * n for key, n in subjunctives.items()},
        ),
    ]
    print(f"{words:,} words\n\n| command | words/s | peak memory |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        corpus, out = Path(folder, "corpus.conllu"), Path(folder, "found.jsonl")
        with corpus.open("wb") as file, Path(tagged).open("rb") as sample:
            for _ in range(copies):
                sample.seek(0)
                shutil.copyfileobj(sample, file)
        for arguments, expected in cases:
            seconds, megabytes = _run([*arguments, str(corpus)], out)
            if _found(arguments[0], out) != expected:
                sys.exit(f"{arguments} disagrees with the plain script")
            print(f"| `{' '.join(arguments)}` | {words / seconds:,.0f} | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main(*sys.argv[1:])
