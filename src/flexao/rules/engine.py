"""Rules applied to a sentence: word by word from the left, and for each word in file order."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from flexao.rules.syntax import ContextRule, PatternWord
from flexao.words import Reading


class Firing(NamedTuple):
    rule: str
    word: int
    kept: tuple[Reading, ...]


class _Word:
    """A form with a set of readings, and all that the rules can tell of it out of context."""

    def __init__(
        self, form: str, readings: tuple[Reading, ...], rules: Sequence[ContextRule]
    ) -> None:
        self.form = form
        # Any word may be a name; a pattern that counted such widenings would never be sure.
        self._evidence = [reading for reading in readings if reading.source != "open"] or readings
        self._matches: dict[PatternWord, bool] = {}
        self.outcomes: list[tuple[int, tuple[Reading, ...]]] = []
        """The number of each rule that would narrow it, and what that rule would leave."""
        for number, rule in enumerate(rules if len(readings) > 1 else ()):
            if rule.target.matches(form, self._evidence):
                kept = rule.survivors(form, readings)
                if 0 < len(kept) < len(readings):
                    self.outcomes.append((number, kept))

    def matches(self, item: PatternWord) -> bool:
        if item not in self._matches:
            self._matches[item] = item.matches(self.form, self._evidence)
        return self._matches[item]


def _context_holds(
    items: Sequence[PatternWord], words: Sequence[_Word], target: int, step: int
) -> bool:
    places = {target + step}
    for item in items:
        if item.edge:
            return any(not 0 <= place < len(words) for place in places)
        onward = {p + step for p in places if 0 <= p < len(words) and words[p].matches(item)}
        places = places | onward if item.optional else onward
        if not places:
            return False
    return True


class Rules:
    def __init__(self, rules: Sequence[ContextRule], text: str) -> None:
        self.text = text
        """The whole file, whatever the scenario."""
        self._rules = rules
        self._word = lru_cache(maxsize=30_000)(lambda form, readings: _Word(form, readings, rules))

    def narrow(
        self, forms: Sequence[str], candidates: Sequence[Sequence[Reading]]
    ) -> list[Sequence[Reading]]:
        """What is left of each word's candidates: at least one, in their order."""
        narrowed = list(candidates)
        for firing in self.trace(forms, candidates):
            narrowed[firing.word] = firing.kept
        return narrowed

    def trace(
        self, forms: Sequence[str], candidates: Sequence[Sequence[Reading]]
    ) -> Iterator[Firing]:
        """Each time that a rule removes something."""
        words = [self._word(f, tuple(c)) for f, c in zip(forms, candidates, strict=True)]
        for index, form in enumerate(forms):
            done = -1
            while outcome := self._next_outcome(words, index, done):
                done, kept = outcome
                words[index] = self._word(form, kept)
                yield Firing(self._rules[done].name, index, kept)

    def _next_outcome(
        self, words: Sequence[_Word], index: int, done: int
    ) -> tuple[int, tuple[Reading, ...]] | None:
        for number, kept in words[index].outcomes:
            rule = self._rules[number]
            if (
                number > done
                and _context_holds(rule.before, words, index, -1)
                and _context_holds(rule.after, words, index, 1)
            ):
                return number, kept
        return None
