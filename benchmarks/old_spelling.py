"""How many lower-case words of a text the tagger only guesses, or takes for names.

    python benchmarks/old_spelling.py novels.txt.xz --from-line 32001 --exclude reserved.txt

The text has a paragraph a line, or is TEI; it may be compressed with xz. Prints one JSON object.
"""

import argparse
import json
import lzma
import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import flexao


def paragraphs(path: Path) -> list[str]:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    if ".xml" not in path.suffixes:
        return data.decode().splitlines()
    found = ElementTree.fromstring(data).iterfind(".//{*}body//{*}p")
    return [" ".join("".join(paragraph.itertext()).split()) for paragraph in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path)
    parser.add_argument("--from-line", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="take one paragraph in this many")
    parser.add_argument("--exclude", type=Path, help="leave out paragraphs with these sentences")
    parser.add_argument("--list", type=int, default=0, help="also give the commonest such words")
    options = parser.parse_args()
    excluded = set(paragraphs(options.exclude)) if options.exclude else set()
    texts = [
        text
        for text in paragraphs(options.text)[options.from_line - 1 :: options.every]
        if excluded.isdisjoint([text, *re.split(r"(?<=[.!?…]) ", text)])
    ]
    total, unknown = 0, Counter[str]()
    for document in flexao.load().pipe(texts):
        for word in document.words:
            if word.form.islower():
                total += 1
                # A reading that context opened is a guess too, if all the word's own are.
                source = word.reading.source
                guessed = source == "guessed" or (
                    source == "open"
                    and not any(
                        other.reading.source not in ("guessed", "open")
                        for other in word.alternatives
                    )
                )
                unknown[word.form] += guessed or word.upos == "PROPN"
    result = {"words": total, "guessed or names, %": round(100 * unknown.total() / total, 2)}
    if options.list:
        result["commonest"] = " ".join(form for form, _ in (+unknown).most_common(options.list))
    print(json.dumps(result, ensure_ascii=False))


if __name__ == "__main__":
    main()
