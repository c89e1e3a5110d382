"""Which model a verb follows, and which verbs a form could belong to, attested or not."""

from collections import defaultdict
from collections.abc import Container
from functools import cache, lru_cache

from flexao.lexicon.tables import Endings
from flexao.lexicon.verbs.data_files import DATA, read_words
from flexao.lexicon.verbs.models import Model, read_models

Split = tuple[str, Model, str]
"""A lemma, its model, and the ending that a form of it has."""


class Grammar:
    def __init__(self, models: list[Model], prefixes: list[str]) -> None:
        self.models = models
        self._prefixes = tuple(prefixes)
        self._alone: dict[str, Model] = {}
        self._prefixed: dict[str, Model] = {}
        by_suffix: dict[str, Model] = {}
        by_ending: dict[str, list[Model]] = defaultdict(list)
        for model in models:
            for verb in model.verbs:
                if verb[0] == "*":
                    by_suffix[verb[1:]] = model
                    continue
                if verb[0] != "+":
                    self._alone[verb.lstrip("=")] = model
                if verb[0] != "=":
                    self._prefixed[verb.lstrip("+")] = model
            for ending in model.endings:
                by_ending[ending].append(model)
        self._prefixable = tuple(self._prefixed)
        self._endings, self._by_suffix = Endings(by_ending), Endings(by_suffix)
        self.model_of = lru_cache(maxsize=1 << 15)(self._model_of)

    @property
    def named_verbs(self) -> list[str]:
        return list(self._alone)

    def bases(self, word: str) -> list[str]:
        """What is left of `word` without a prefix, or two."""
        return [base for rest in self._unprefixed(word) for base in (rest, *self._unprefixed(rest))]

    def _unprefixed(self, word: str) -> list[str]:
        if not word.startswith(self._prefixes):
            return []
        starts = [prefix for prefix in self._prefixes if word.startswith(prefix)]
        return [word[len(prefix) :].removeprefix("-") for prefix in starts]

    def _model_of(self, lemma: str) -> Model | None:
        if lemma in self._alone:
            return self._alone[lemma]
        if lemma.endswith(self._prefixable):
            for base in self.bases(lemma):
                if base in self._prefixed:
                    return self._prefixed[base]
        suffixes = self._by_suffix.matches(lemma)
        return suffixes[0][1] if suffixes else None

    def splits(self, form: str, among: Container[str] | None = None) -> list[Split]:
        """Every lemma, or every one `among` those given, that has `form` in its paradigm."""
        found = []
        for stem, models in self._endings.matches(form):
            for model in models:
                lemma = stem + model.ending
                if (among is None or lemma in among) and self.model_of(lemma) is model:
                    found.append((lemma, model, form[len(stem) :]))
        return found


@cache
def grammar() -> Grammar:
    return Grammar(read_models(DATA / "paradigms.txt"), read_words("prefixes.txt"))
