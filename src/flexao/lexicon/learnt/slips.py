"""Tells a treebank's slips from its conventions, and corrects the slips that leave no doubt."""

from collections import Counter
from collections.abc import Sequence

from flexao.lexicon.contradictions import (
    FUNCTION_CLASSES,
    NOMINAL_CLASSES,
    contradicts,
    ending,
    is_firm,
)
from flexao.lexicon.learnt.labels import Label
from flexao.lexicon.learnt.vetting import verb_readings
from flexao.lexicon.nominals.degree import derivation
from flexao.lexicon.nominals.endings import masculines
from flexao.lexicon.nominals.inventory import in_dictionary
from flexao.lexicon.units import built_in_readings
from flexao.lexicon.verbs import analyse_verb
from flexao.words.reading import UD_CATEGORIES, UNSTATED, VERBS, Reading

# A label that is this frequent, and the rule for its form, is the corpus's way and no slip.
_LEAST_CONVENTION = 3
# Treebanks draw the lines within these groups differently, so there a lower share will do.
_AKIN_SHARE = 0.25
_AKIN = ({"ADP", "ADV", "CCONJ", "SCONJ"}, {"ADJ", "DET", "NUM", "PRON"})


class Corrector:
    """Judges the labels of one form, given all that the corpus says of it."""

    def __init__(self, form: str, labels: Sequence[Label]) -> None:
        self._word, self._capitalised = form.lower(), form != form.lower()
        self._built_in = built_in_readings(form)
        self._entry = [r for r in self._built_in if is_firm(r) and r.source != "compound"]
        self._labels = [label for label in labels if label.gold.upos != "PROPN"]

    def _is_usual(self, gold: Reading, fields: slice, among: list[Label], share: float) -> bool:
        times = sum(label.times for label in among if label.gold[fields] == gold[fields])
        return times >= _LEAST_CONVENTION and times > share * sum(label.times for label in among)

    def _is_convention(self, gold: Reading, same: Sequence[Reading]) -> bool:
        if same and gold.upos in NOMINAL_CLASSES:
            # Only a gender that was inferred from the ending may be overruled.
            same_number = any(r.feats.get("Number") == gold.feats.get("Number") for r in same)
            if not same_number or any(in_dictionary(reading.lemma) for reading in same):
                return False
        if same:
            among = [label for label in self._labels if label.gold.upos == gold.upos]
            return self._is_usual(gold, slice(2, 3), among, 0.5)
        classes = {reading.upos for reading in self._entry}
        if gold.upos in ("NOUN", "PROPN") and classes & FUNCTION_CLASSES:
            return False
        akin = any(gold.upos in group and classes & group for group in _AKIN)
        share = _AKIN_SHARE if akin else 0.5
        return self._is_usual(gold, slice(1, 2), self._labels, share)

    def _is_incomplete(self, gold: Reading, same: Sequence[Reading]) -> bool:
        """It leaves out a gender or a number that the word shows and the corpus mostly gives."""
        if not same or not contradicts(gold, same, "", self._capitalised):
            return False
        alike = [label for label in self._labels if label.gold.upos == gold.upos]
        whole = sum(x.times for x in alike if not contradicts(x.gold, same, "", self._capitalised))
        return 2 * whole >= sum(label.times for label in alike) > 0

    def _lemma(self, gold: Reading, same: Sequence[Reading]) -> str:
        word, lemma = self._word, gold.lemma.lower()
        fitting = [r for r in same if not contradicts(gold, [r], "", False, attested=True)] or same
        if lemma == UNSTATED or any(lemma == reading.lemma for reading in fitting):
            return gold.lemma
        if word.endswith(".") and lemma[:1] == word[0] and lemma[-1] != "s":
            return gold.lemma  # An abbreviation stands for more words than a list can have.
        kept_plural = lemma == word and "Number=Plur" in gold.feats and gold.upos in NOMINAL_CLASSES
        if not fitting:
            known = [r.lemma for r in self._entry if r.upos in NOMINAL_CLASSES]
            return known[0] if kept_plural and known else gold.lemma
        own = fitting[0]
        if kept_plural or (own.degree and own.source == "listed"):
            return own.lemma
        if gold.upos in NOMINAL_CLASSES:
            # Other treebanks take professora to professor, and casinha to casa.
            base = derivation(own.lemma)
            usual = lemma in (*masculines(own.lemma), base and base.base)
            return gold.lemma if usual else own.lemma
        return gold.lemma if self._is_usual(gold, slice(1), self._labels, 0.5) else own.lemma

    def _verb(self, gold: Reading) -> Reading | None:
        readings = [*self._built_in, *analyse_verb(self._word, "lo")]
        readings += analyse_verb(self._word, "nos")
        if not self._entry or verb_readings(self._word, gold, readings):
            return gold
        # Some treebanks call the imperfect subjunctive a past.
        untensed = gold._replace(feats=gold.feats.updated(Tense=None))
        tenses = {r.feats.get("Tense") for r in verb_readings(self._word, untensed, readings)}
        if len(tenses) == 1:
            return gold._replace(feats=gold.feats.updated(Tense=tenses.pop()))
        found = verb_readings(self._word, gold._replace(lemma=UNSTATED), readings)
        lemmas = {reading.lemma for reading in found if any(r[0] == reading[0] for r in readings)}
        return gold._replace(lemma=lemmas.pop()) if len(lemmas) == 1 else None

    def corrected(self, gold: Reading) -> Reading | None:
        """`gold` itself if the word can have it, else what it must stand for, else None."""
        if gold.upos not in UD_CATEGORIES or any(r[:3] == gold[:3] for r in self._built_in):
            return gold
        if gold.upos in VERBS:
            return self._verb(gold)
        if not self._entry or (self._capitalised and gold.upos in ("PROPN", "X")):
            return gold
        same = [reading for reading in self._entry if reading.upos == gold.upos]
        wrong = contradicts(gold, self._entry, ending(self._word), self._capitalised, attested=True)
        if (wrong and not self._is_convention(gold, same)) or self._is_incomplete(gold, same):
            only = same[0] if len(same) == 1 else None
            return only and gold._replace(lemma=only.lemma, feats=only.feats)
        return gold._replace(lemma=self._lemma(gold, same))


def without_slips(form: str, labels: Sequence[Label]) -> list[Label]:
    """The labels of a form, in any casing, once corrected; commonest first."""
    word, kept = form.lower(), Counter[tuple[Reading, bool]]()
    correctors: dict[bool, Corrector] = {}
    for gold, times, capitalised in labels:
        if capitalised not in correctors:
            cased = (form if form != word else word.capitalize()) if capitalised else word
            correctors[capitalised] = Corrector(cased, labels)
        if corrected := correctors[capitalised].corrected(gold):
            kept[corrected, capitalised] += times
    return [Label(gold, times, capitalised) for (gold, capitalised), times in kept.most_common()]
