"""The probability of a word's readings out of context: its own counts, then its ending."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from statistics import stdev
from typing import TYPE_CHECKING

from flexao.baselines.hmm.settings import HmmSettings
from flexao.baselines.labels import WIDENED, full_tag
from flexao.words import Reading

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

WordCounts = dict[str, list[tuple[str, str, int]]]
"""By form: tag, lemma and count."""
_OPENERS = frozenset(("«", "“", '"', ":", "—", "–", "--", ".", "!", "?"))


class SuffixModel:
    """TnT's model of unknown words: tags of rare words with the same ending."""

    def __init__(
        self, words: Iterable[tuple[str, str, int]], length: int, smoothing: float
    ) -> None:
        """`words` are (form, tag, count). A `smoothing` of 0 is estimated from them."""
        # Sorted backwards, the words with one ending lie together, and are counted on demand.
        self._words = sorted((form[::-1], tag, count) for form, tag, count in words)
        self._length = length
        self._shares = lru_cache(maxsize=20_000)(self._count)
        overall = list(self._shares("").values())
        self._smoothing = smoothing or (stdev(overall) if len(overall) > 1 else 1.0)

    def _count(self, backwards: str) -> dict[str, float]:
        start = bisect_left(self._words, (backwards,))
        stop = bisect_left(self._words, (backwards + "\U0010ffff",))
        counts: Counter[str] = Counter()
        for _, tag, count in self._words[start:stop]:
            counts[tag] += count
        total = counts.total()
        return {tag: count / total for tag, count in counts.items()}

    def probabilities(self, form: str, tags: Sequence[str]) -> list[float]:
        """Successive abstraction, from no ending to the longest one seen."""
        overall, weight = self._shares(""), self._smoothing
        result = [overall.get(tag, 0.0) for tag in tags]
        backwards = form[: -self._length - 1 : -1]
        for size in range(1, len(backwards) + 1):
            shares = self._shares(backwards[:size])
            if not shares:
                break
            result = [
                (shares.get(tag, 0.0) + weight * shorter) / (1 + weight)
                for tag, shorter in zip(tags, result, strict=True)
            ]
        return result


def opens_sentence(forms: Sequence[str], index: int) -> bool:
    """Whether a capital here may be due to the position alone."""
    return forms[index][:1].isupper() and (index == 0 or forms[index - 1] in _OPENERS)


def count_words(sentences: Iterable[tuple[Sequence[str], Sequence[Reading]]]) -> WordCounts:
    counts: Counter[tuple[str, str, str]] = Counter()
    for forms, readings in sentences:
        for index, (form, reading) in enumerate(zip(forms, readings, strict=True)):
            is_name = reading.upos == "PROPN" or reading.lemma[:1].isupper()
            if not is_name and opens_sentence(forms, index):
                form = form.lower()
            counts[form, full_tag(reading), reading.lemma] += 1
    words: WordCounts = {}
    for (form, tag, lemma), count in counts.items():
        words.setdefault(form, []).append((tag, lemma, count))
    return words


class LexicalModel:
    def __init__(self, words: WordCounts, lexicon: Lexicon, settings: HmmSettings) -> None:
        self.words, self._lexicon, self._settings = words, lexicon, settings
        rare: dict[bool, list[tuple[str, str, int]]] = {False: [], True: []}
        for form, entries in words.items():
            if sum(count for _, _, count in entries) <= settings.rare:
                rare[form[:1].isupper()] += [(form, tag, count) for tag, _, count in entries]
        self._suffixes = {
            capital: SuffixModel(entries, settings.suffix_length, settings.suffix_smoothing)
            for capital, entries in rare.items()
        }
        self.probabilities = lru_cache(maxsize=30_000)(self._probabilities)

    def _probabilities(
        self, form: str, opening: bool, readings: tuple[Reading, ...]
    ) -> list[float]:
        if len(readings) == 1:
            return [1.0]
        either_case = form != form.lower() and (opening or form.isupper())
        spellings = [form, form.lower()] if either_case else [form]
        tags = [full_tag(reading) for reading in readings]
        guesses = self._guess(spellings, readings, tags)
        entries = [entry for spelling in spellings for entry in self.words.get(spelling, ())]
        weights = [self._settings.unseen_weight * guess for guess in guesses]
        for tag, lemma, count in entries:
            places = [place for place, other in enumerate(tags) if other == tag]
            # A corpus without lemmas still tells the tag.
            places = [place for place in places if readings[place].lemma == lemma] or places
            for place in places:
                weights[place] += count * guesses[place] / sum(guesses[p] for p in places)
        return _normalised(weights)

    def _guess(
        self, spellings: list[str], readings: Sequence[Reading], tags: list[str]
    ) -> list[float]:
        settings = self._settings
        endings = [self._suffixes[s[:1].isupper()].probabilities(s, tags) for s in spellings]
        zipfs = [self._lexicon.zipf(reading) for reading in readings]
        commonest: dict[str, float] = {}
        for reading, zipf in zip(readings, zipfs, strict=True):
            commonest[reading.upos] = max(zipf, commonest.get(reading.upos, 0.0))
        return _normalised(
            [
                (sum(shares) / len(shares) + settings.suffix_floor)
                * (settings.open_weight if reading.source == WIDENED else 1.0)
                # Inside a category, a rarer lemma is less likely.
                * 3 ** (zipf - commonest[reading.upos])
                for reading, zipf, *shares in zip(readings, zipfs, *endings, strict=True)
            ]
        )


def _normalised(weights: list[float]) -> list[float]:
    total = sum(weights)
    return [weight / total for weight in weights]
