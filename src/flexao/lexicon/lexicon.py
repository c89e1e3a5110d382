"""The lexicon: built-in units, then a corpus's entries, then the user's files."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from flexao.lexicon import context
from flexao.lexicon.learnt import knowledge
from flexao.lexicon.learnt.entries import entry
from flexao.lexicon.learnt.knowledge import FILE_NAME, Knowledge
from flexao.lexicon.learnt.labels import Label, is_name
from flexao.lexicon.learnt.slips import Corrector, without_slips
from flexao.lexicon.nominals.inventory import nominal_zipf
from flexao.lexicon.open_readings import FormReadings, readings_of_category
from flexao.lexicon.units import by_lookup, by_respelling, distinct, respelling
from flexao.lexicon.verbs import verb_zipf
from flexao.lexicon.verbs.shortening import L_CLITICS
from flexao.words.gold import agrees
from flexao.words.reading import VERBS, Reading
from flexao.words.sentence import Sentence

if TYPE_CHECKING:
    from flexao.lexicon.imported import ImportedLexicon

_ByPlace = tuple[tuple[int, tuple[Reading, ...]], ...]
_CACHED_FORMS = 1 << 13
_CACHED_LENGTH = 64
_LISTED_ZIPF = 6.0
_NUMBER = re.compile(r"[0-9]+(?:[-.,:/][0-9]+)*").fullmatch


class Lexicon:
    """Every admissible reading of any form. Immutable, and safe to share between threads."""

    def __init__(
        self,
        learnt: Callable[[], Knowledge] = knowledge.nothing_learnt,
        files: Sequence[ImportedLexicon] = (),
    ) -> None:
        self._fetch, self._files = learnt, tuple(files)
        self.precomputed: Callable[[str], tuple[Reading, ...]] | None = None
        """A model's stored copy of what `readings` gives without the user's files, or nothing."""
        self._cached_mask = lru_cache(maxsize=_CACHED_FORMS)(self._mask)
        self._cached_joined = lru_cache(maxsize=_CACHED_FORMS // 2)(self._joined)
        self._cached_vetted = lru_cache(maxsize=256)(self._vetted_labels)
        # Callers count each reading of a form in turn.
        self._cached_labels = lru_cache(maxsize=256)(self._labels_by_category)

    @classmethod
    def learn(cls, sentences: Iterable[Sentence]) -> Lexicon:
        """The built-in knowledge, and what a gold corpus adds to it."""
        learnt = knowledge.learn(sentences)
        return cls(lambda: learnt)

    @classmethod
    def load(cls, folder: str | Path) -> Lexicon:
        return cls(knowledge.read(Path(folder) / FILE_NAME))

    def save(self, folder: str | Path) -> None:
        """Write what was learnt. Users' files are not part of it."""
        knowledge.write(self._learnt, Path(folder) / FILE_NAME)

    def with_files(self, paths: Iterable[str | Path]) -> Lexicon:
        """A lexicon with the user's files on top of this one; later files win."""
        if not (paths := list(paths)):
            return self
        from flexao.lexicon.imported import open_lexicon

        files = [open_lexicon(Path(path)) for path in paths]
        return Lexicon(lambda: self._learnt, [*self._files, *files])

    @cached_property
    def _learnt(self) -> Knowledge:
        return self._fetch()

    @property
    def files(self) -> tuple[ImportedLexicon, ...]:
        return self._files

    @property
    def own_tagset(self) -> bool:
        """Whether readings carry a corpus's own tags in `upos`, and no features."""
        return self._learnt.tagset is not None

    def _from_files(self, form: str) -> tuple[list[Reading], bool]:
        """The user's readings, and whether they replace all others."""
        readings: list[Reading] = []
        for file in reversed(self._files):
            for spelling in dict.fromkeys((form, form.lower(), form.capitalize())):
                if spelling in (form, form.lower()) or form.isupper():
                    readings += file.readings(spelling)
                    if readings and file.replaces(spelling):
                        return readings, True
        return readings, False

    def overrides(self, form: str) -> bool:
        """Whether the user's files touch this form."""
        return bool(self._files and self._from_files(form)[0])

    def _entry(self, form: str) -> FormReadings:
        return entry(form, self._cached_vetted(form), self._learnt.has_features)

    def _vetted_labels(self, form: str) -> list[Label]:
        labels = self._learnt.labels[form.lower()]
        return without_slips(form, labels) if labels and self._learnt.has_features else labels

    def _mask(self, form: str) -> tuple[Reading, ...]:
        own, replaces = self._from_files(form) if self._files else ([], False)
        if not own and self.precomputed and (stored := self.precomputed(form)):
            return stored
        learnt = self._learnt
        if learnt.tagset:
            own = learnt.tagset.translated(own)
        if replaces:
            return distinct(own)
        if learnt.tagset:
            return distinct([*own, *learnt.tagset.mask(form, learnt.labels[form.lower()])])
        known = self._entry(form)
        if own:
            unguessed = [reading for reading in known.supported if reading.source != "guessed"]
            if all(reading.source in by_respelling.SOURCES for reading in unguessed):
                unguessed = []  # The user says that it is a word as it is spelt.
            known = known._replace(supported=distinct(own + unguessed))
        return learnt.open_rules.mask(form, known)

    def readings(self, form: str) -> tuple[Reading, ...]:
        """The mask: `analyse`, then what context may add, with the source `open`. Never empty."""
        return self._cached_mask(form) if len(form) <= _CACHED_LENGTH else self._mask(form)

    def prepare(self, forms: Sequence[str]) -> None:
        """Fill the caches for rare forms a step at a time, which is quicker than form by form."""
        if len(forms) <= _CACHED_FORMS // 2:
            forms = [form for form in forms if len(form) <= respelling.LONGEST]
            for form in filter(str.isalpha, forms):
                respelling.variants(form.lower())
            for form in forms:
                self.readings(form)

    def analyse(self, form: str) -> tuple[Reading, ...]:
        """What morphology, lists, shape and the corpus support, likeliest first."""
        return tuple([reading for reading in self.readings(form) if reading.source != "open"])

    def readings_as(self, form: str, upos: str) -> tuple[Reading, ...]:
        """The readings of one category, made up if the mask has none."""
        if found := tuple(reading for reading in self.readings(form) if reading.upos == upos):
            return found
        tagset = self._learnt.tagset
        return (tagset.reading(form, upos, "open"),) if tagset else readings_of_category(form, upos)

    def narrowed(self, sentence: Sentence, forms: Sequence[str]) -> dict[int, Sequence[Reading]]:
        """By index, the readings of the few words whose neighbours change their mask."""
        narrowed: dict[int, Sequence[Reading]] = {}
        for host, end, inside in context.hosts(sentence, forms):
            form, pronouns = forms[host], tuple(forms[host + 1 : end])
            if len(form) > _CACHED_LENGTH:
                continue
            doubtful = host > 0 and pronouns[0].lower() in L_CLITICS and form.isascii()
            governed = doubtful and context.may_govern_infinitive(self.readings(forms[host - 1]))
            enclisis = context.Enclisis(form, pronouns, inside, governed)
            for place, readings in self._cached_joined(enclisis):
                narrowed[host + place] = readings
        for index, upos in context.phrase_ends(forms):
            if fitting := [r for r in self.readings(forms[index]) if r.upos == upos]:
                narrowed[index] = fitting
        return narrowed

    def _joined(self, enclisis: context.Enclisis) -> _ByPlace:
        if self.own_tagset:
            return ()
        forms = (enclisis.host, *enclisis.clitics)
        masks = [self.readings(form) for form in forms]
        left = [self._as_host(enclisis, masks[0])]
        left += [context.as_clitic(mask, enclisis, place) for place, mask in enumerate(masks[1:])]
        return tuple(
            (place, tuple(readings))
            for place, (readings, mask) in enumerate(zip(left, masks, strict=True))
            if readings and tuple(readings) != mask
        )

    def _as_host(self, enclisis: context.Enclisis, mask: Sequence[Reading]) -> list[Reading]:
        if not self.overrides(enclisis.host):
            known = any(r.upos in VERBS and r.source != "guessed" for r in mask)
            if verbs := context.shortened_verbs(enclisis, known):
                short = FormReadings(distinct(verbs), [], self._entry(enclisis.host).familiarity)
                mask = self._learnt.open_rules.mask(enclisis.host, short)
        return context.hosting(mask, enclisis)

    def corrected(self, form: str, gold: Reading) -> Reading | None:
        """`gold`, unless it is a slip: then the reading that it must stand for, or else None."""
        if not self._learnt.has_features or self.overrides(form):
            return gold
        if any(reading[:3] == gold[:3] for reading in self.readings(form)):
            return gold
        return Corrector(form, self._learnt.labels[form.lower()]).corrected(gold)

    def refuses(self, form: str, gold: Reading) -> bool:
        """Whether a gold label is a slip: it contradicts the word's built-in entry."""
        return self.corrected(form, gold) != gold

    def seen(self, form: str) -> bool:
        """Whether the corpus had this form, in any casing."""
        return form.lower() in self._learnt.labels.packed

    def is_plain_number(self, form: str) -> bool:
        """Whether it has just the readings, and the evidence, that any unseen number has."""
        if not _NUMBER(form) or self.own_tagset:
            return False
        return not (self.seen(form) or self.overrides(form) or respelling.known(form))

    def count(self, form: str, reading: Reading) -> int:
        """How many of the corpus's labels of this form `reading` agrees with."""
        total = 0
        for gold, times, _ in self._cached_labels(form).get(reading.upos, ()):
            stated = gold if self._learnt.has_features else gold._replace(feats=reading.feats)
            total += times * agrees(stated, reading)
        return total

    def _labels_by_category(self, form: str) -> dict[str, list[Label]]:
        word = form.lower()
        labels: dict[str, list[Label]] = {}
        for label in self._cached_vetted(form):
            if word != form or not is_name(label):
                labels.setdefault(label.gold.upos, []).append(label)
        return labels

    def zipf(self, reading: Reading) -> float:
        """How common the lemma is: log10 of its uses per thousand million words; 0 if unknown."""
        if reading.upos in VERBS:
            return verb_zipf(reading.lemma)
        if by_lookup.is_listed(reading.lemma, reading.upos):
            return _LISTED_ZIPF
        return nominal_zipf(reading.lemma) if reading.upos in ("NOUN", "ADJ") else 0.0
