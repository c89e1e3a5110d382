"""Readings in a corpus's own tagset: its tag as the category, and no features."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from flexao.lexicon.learnt.labels import Label
from flexao.lexicon.units import built_in_readings, distinct
from flexao.words.reading import UD_CATEGORIES, UNSTATED, Reading

_FOREIGN_SHARE = 0.02
_OPEN_SHARE = 0.002
_TYPICAL_SHARE = 0.1
_RARE = 20


def has_own_tags(counts: Counter[tuple[str, Reading]]) -> bool:
    """A few stray tags in a UD corpus do not make a tagset."""
    foreign = sum(n for (_, gold), n in counts.items() if gold.upos not in UD_CATEGORIES)
    return foreign > _FOREIGN_SHARE * counts.total()


def _above(tags: Counter[str], share: float) -> list[str]:
    least = share * tags.total()
    return sorted((tag for tag in tags if tags[tag] >= least), key=lambda tag: (-tags[tag], tag))


class Tagset(NamedTuple):
    open_tags: list[str]
    """The tags of the corpus's rarest words, commonest first."""
    typical: dict[str, list[str]]
    """By the category of a form's first built-in reading, the tags such forms tend to have."""
    categories: dict[str, str]
    """By tag, the nearest UD category, which chooses among built-in lemmas."""

    @classmethod
    def of(cls, counts: Counter[tuple[str, Reading]]) -> "Tagset":
        forms: Counter[str] = Counter()
        typical: defaultdict[str, Counter[str]] = defaultdict(Counter)
        votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for (form, gold), times in counts.items():
            forms[form.lower()] += times
            built_in = built_in_readings(form)
            typical[built_in[0].upos][gold.upos] += 1
            votes[gold.upos].update({reading.upos for reading in built_in})
        rarest = min(forms.values())
        rare = Counter(gold.upos for form, gold in counts if forms[form.lower()] == rarest)
        return cls(
            _above(rare, _OPEN_SHARE),
            {upos: _above(tags, _TYPICAL_SHARE) for upos, tags in typical.items()},
            {tag: _above(categories, 0)[0] for tag, categories in votes.items()},
        )

    def reading(self, form: str, tag: str, source: str, lemma: str = UNSTATED) -> Reading:
        if lemma == UNSTATED:
            built_in, upos = built_in_readings(form), self.categories.get(tag)
            other = form if upos == "PROPN" else built_in[0].lemma
            lemma = next((reading.lemma for reading in built_in if reading.upos == upos), other)
        return Reading(lemma, tag, source=source, own_tagset=True)

    def translated(self, readings: Sequence[Reading]) -> list[Reading]:
        """A user's readings in this tagset; a UD category becomes the tags typical of it."""
        return [
            Reading(reading.lemma, tag, source=reading.source, own_tagset=True)
            for reading in readings
            for tag in (
                [reading.upos]
                if reading.upos in self.categories
                else self.typical.get(reading.upos, self.open_tags)
            )
        ]

    def analyse(self, form: str, labels: Sequence[Label]) -> tuple[Reading, ...]:
        if labels:
            golds = [label.gold for label in labels]
            return distinct([self.reading(form, g.upos, "corpus", g.lemma) for g in golds])
        tags = self.typical.get(built_in_readings(form)[0].upos) or self.open_tags[:1]
        return tuple(self.reading(form, tag, "guessed") for tag in tags)

    def mask(self, form: str, labels: Sequence[Label]) -> tuple[Reading, ...]:
        readings = list(self.analyse(form, labels))
        if sum(label.times for label in labels) < _RARE or form != form.lower():
            taken = {reading.upos for reading in readings}
            tags = [*self.typical.get(built_in_readings(form)[0].upos, ()), *self.open_tags]
            readings += [self.reading(form, tag, "open") for tag in tags if tag not in taken]
        return distinct(readings)
