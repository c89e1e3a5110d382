"""Whether parsed text is valid UD at level 2, and what a very long sentence costs.

python benchmarks/trees.py TEXT... [--model NAME|DIR]
"""

import argparse
import random
import resource
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from udtools import Validator

import flexao
from flexao.formats.decoding import read_lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, nargs="+", help="raw text, a file a genre")
    parser.add_argument("--model", default="fast")
    parser.add_argument("--sentences", type=int, default=1000, help="from the start of each text")
    options = parser.parse_args()
    tagger, words, all_valid = flexao.load(options.model, parse=True), [], True
    for text in options.texts:
        sentences = islice(tagger.segmenter.sentences(read_lines(text)), options.sentences)
        document = flexao.Document(list(tagger.tag_sentences(sentences)))
        words += [word.form for word in document.words]
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "parsed.conllu")
            output.write_text(document.to_conllu(), encoding="utf-8")
            valid = Validator(lang="pt", level=2).validate_files([str(output)]).passed()
        all_valid &= valid
        verdict = "valid" if valid else "NOT VALID"
        print(f"{text.name}: {len(document.sentences):,} sentences, {verdict}", flush=True)
    for size in (1_000, 10_000):
        # Words in no order give the decoder the most cycles to break.
        sentence, started = random.Random(0).choices(words, k=size), time.process_time()
        tagger.tag_words([sentence])
        seconds = time.process_time() - started
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"one sentence of {size:,} words: {seconds:.2f} s, peak memory so far {peak:.0f} MB")
    sys.exit(not all_valid)


if __name__ == "__main__":
    main()
