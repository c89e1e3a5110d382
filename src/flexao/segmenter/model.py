"""Sentence boundaries where the rules are unsure: a logistic regression."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path

from flexao.atomic import write_text
from flexao.errors import FlexaoError
from flexao.segmenter.chunks import Chunk
from flexao.segmenter.features import LOWER, MOSTLY_LOWER, UNSEEN, features, is_plausible

FILE = "boundaries.json"
_VERSION = 1
_OPENERS = frozenset(LOWER + category for category in "DAOCSRPF")


@dataclass(frozen=True, repr=False)
class BoundaryModel:
    classes: dict[str, str]
    """By word; see `features`."""
    weights: dict[str, int]
    """Hundredths of log-odds, by feature."""

    def score(self, chunks: Sequence[Chunk], start: int, index: int) -> int:
        """Positive if the sentence that began at `start` ends before `index`."""
        if not is_plausible(chunks, start, index, self.classes):
            return 0
        found = features(chunks, start, index, self.classes)
        return sum(map(self.weights.get, found, repeat(0)))

    def is_common(self, word: str) -> bool:
        """Is the word usually in lower case, so that a capital suggests a new sentence?"""
        return self.classes.get(word, UNSEEN)[0] in (LOWER, MOSTLY_LOWER)

    def is_opener(self, word: str) -> bool:
        """Is it also of a category that names hardly ever come from?"""
        return self.classes.get(word) in _OPENERS

    def save(self, folder: Path) -> None:
        words = defaultdict(list)
        for word, word_class in sorted(self.classes.items()):
            words[word_class].append(word)
        content = {
            "version": _VERSION,
            "classes": {word_class: " ".join(group) for word_class, group in words.items()},
            "weights": self.weights,
        }
        text = json.dumps(content, ensure_ascii=False, indent=0, sort_keys=True)
        write_text(folder / FILE, text + "\n")

    @classmethod
    def load(cls, folder: Path) -> "BoundaryModel":
        path = folder / FILE
        try:
            content = json.loads(path.read_bytes())
            if content["version"] != _VERSION:
                raise FlexaoError("made by a newer version of flexao", path)
            classes: dict[str, str] = {}
            for word_class, words in content["classes"].items():
                classes.update(zip(words.split(), repeat(word_class)))
            return cls(classes, dict(content["weights"]))
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            cause = f"the sentence model is missing or damaged ({error}); reinstall flexao"
            raise FlexaoError(cause, path) from None
