"""Raw text in, CoNLL-U out: flexao beside spaCy and UDPipe, in one run, on an idle machine.

python benchmarks/speed.py SENTENCES.txt[.xz] [--spacy DIR] [--udpipe FILE]
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import FLEXAO, median_cost

from flexao.formats.decoding import read_lines

_SYSTEMS = (sys.executable, Path(__file__).with_name("systems.py"))
_HEADER = (
    "system", "words/s, 1 core", "words/s, 2 cores", "first result", "20-word sentence",
    "peak memory",
)  # fmt: skip


def _reported(*arguments: object) -> float:
    return float(subprocess.check_output(list(map(str, (*_SYSTEMS, *arguments)))))


def _row(system: str, model: str, files: dict[str, Path], words: int, repeats: int) -> list[str]:
    def command(file: str, cores: int) -> tuple[object, ...]:
        if system == "flexao":
            return *FLEXAO, "tag", files[file], "--model", model, "--threads", cores
        return *_SYSTEMS, "tag", system, model, files[file], cores

    start = median_cost(command("first", 1), 1, 2 * repeats + 1).seconds
    one, two = (median_cost(command("all", cores), cores, repeats) for cores in (1, 2))
    rates = [f"{words / (c.seconds - start):,.0f} ({words / c.seconds:,.0f})" for c in (one, two)]
    latency = _reported("latency", system, model, files["twenty"])
    return [system, *rates, f"{start:.2f} s", f"{1000 * latency:.2f} ms", f"{one.megabytes:.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="one sentence a line")
    parser.add_argument("--model", default="fast")
    parser.add_argument("--spacy")
    parser.add_argument("--udpipe")
    parser.add_argument("--repeats", type=int, default=5, help="UDPipe, being slow, runs once")
    options = parser.parse_args()
    lines = list(dict.fromkeys(read_lines(options.text)))
    words = sum(len(line.split()) for line in lines)
    twenty = [line for line in lines if len(line.split()) == 20]
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, f"{name}.txt") for name in ("all", "first", "twenty")}
        for path, some in zip(files.values(), (lines, twenty[:1], twenty), strict=True):
            path.write_text("".join(some), encoding="utf-8")
        print(f"{words:,} words between spaces. Speed after start-up (and with it).\n")
        print("|", " | ".join(_HEADER), "|\n|---|" + "--:|" * (len(_HEADER) - 1))
        spacy = dict.fromkeys(("spacy", "spacy-openblas"), options.spacy)
        systems = {"flexao": options.model, **spacy, "udpipe": options.udpipe}
        for system, model in systems.items():
            if model:
                repeats = 1 if system == "udpipe" else options.repeats
                print("|", " | ".join(_row(system, model, files, words, repeats)), "|", flush=True)
        alone = words / _reported("network", "flexao", options.model, files["all"])
        print(f"| flexao's network alone | {alone:,.0f} | | | | |")


if __name__ == "__main__":
    main()
