"""Reads what the inventory takes from the Hunspell dictionaries."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

_CLASS_ORDER = "mfnacip"
_NOTES = re.compile(r"(\w+)=([^,\]]*)")


def _entries(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each lower-case word, with its affix flags and its notes."""
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        head, _, notes = line.partition("\t")
        word, _, flags = head.partition("/")
        if word.isalpha() and word.islower():
            yield word, flags, notes


def headwords(path: Path) -> set[str]:
    return {word for word, _, _ in _entries(path)}


def _classes(flags: str, notes: dict[str, str], inflected: bool) -> str:
    gender, number = notes.get("G"), notes.get("N")
    if inflected and number == "p":
        return ""
    classes = ""
    if notes.get("CAT") in ("nc", "a_nc"):
        classes += {"m": "mn" if "f" in flags else "m", "f": "f"}.get(gender or "", "mf")
    if notes.get("CAT") in ("adj", "a_nc") and number != "p":
        classes += {"m": "a", "f": ""}.get(gender or "", "c")
    return classes and classes + {"_": "i", "p": "p"}.get(number or "", "")


def dictionary_classes(path: Path) -> dict[str, str]:
    """The classes of the nouns and adjectives of pt_PT.dic, before and after the 1990 spelling."""
    letters: defaultdict[str, set[str]] = defaultdict(set)
    for word, flags, text in _entries(path):
        notes = dict(_NOTES.findall(text))
        classes = _classes(flags, notes, inflected=text.startswith("[$"))
        for spelling in (word, notes.get("PREAO90", word)):
            if classes and spelling.isalpha() and len(spelling) > 1:
                letters[spelling].update(classes)
    return {word: "".join(sorted(found, key=_CLASS_ORDER.index)) for word, found in letters.items()}
