"""Whether a reading from a corpus or an open rule goes against what we know of the word."""

from collections.abc import Sequence

from flexao.lexicon.verbs import verb_zipf
from flexao.words.reading import VERBS, Reading

FUNCTION_CLASSES = frozenset(("ADP", "CCONJ", "DET", "NUM", "PART", "PRON", "SCONJ"))
NOMINAL_CLASSES = ("NOUN", "ADJ")
_INFLECTED = ("NOUN", "ADJ", "DET", "PRON")
_NO_ENTRY = ("guessed", "shape", "open")
# A rarer verb is weak evidence against a name or a loan that is spelt like one of its forms.
_COMMON_VERB, _USUAL_VERB = 3.5, 2.5
_UNMARKED = "Gender=Masc|Number=Sing"
_GENDER_BY_VOWEL = {"a": "Fem", "o": "Masc", "r": "Masc"}


def is_firm(reading: Reading) -> bool:
    """Whether the reading comes of an entry, and so tells what the word cannot be."""
    return reading.source not in _NO_ENTRY and reading.upos not in ("PROPN", "X")


def ending(word: str) -> str:
    """All that `contradicts` reads of a lower-case word: its last letter, or two before an s."""
    return word[-2:] if word[-1:] == "s" else word[-1:]


def _fits(reading: Reading, entries: Sequence[Reading], may_omit: bool) -> bool:
    """Whether one entry has its gender, number and person. One may be left open if they vary."""
    for name in ("Number", "Person", "Gender"):
        value, values = reading.feats.get(name), {entry.feats.get(name) for entry in entries}
        if value is not None:
            wanted = None if values == {None} else value
            entries = [entry for entry in entries if entry.feats.get(name) == wanted]
        elif not (may_omit or None in values or (len(values) > 1 and name == "Gender")):
            return False
    return bool(entries)


def _fits_ending(reading: Reading, end: str, gendered: bool) -> bool:
    """For a word with no entry as a noun or an adjective. Loans make a consonant's -s unsure."""
    number, gender = reading.feats.get("Number"), reading.feats.get("Gender")
    if (number == "Sing" and end in ("as", "es", "os")) or (number == "Plur" and "s" not in end):
        return False
    return not gendered or gender == _GENDER_BY_VOWEL.get(end[:1], gender)


def _nominal_fits(reading: Reading, end: str, entry: Sequence[Reading], attested: bool) -> bool:
    """A noun of an adjective, an adjective of a noun, or either of a verb."""
    alike = [r for r in entry if r.upos in NOMINAL_CLASSES or "VerbForm=Part" in r.feats]
    if not (alike := [r for r in alike if "Number" in r.feats]):
        return _fits_ending(reading, end, gendered=bool(entry) and not attested)
    # A noun in apposition keeps its form, whatever it modifies: zona norte, rádios piratas.
    if reading.upos == "ADJ" and (attested or end[:1] not in "ao"):
        reading = reading._replace(feats=reading.feats.updated(Gender=None))
        return _fits(reading, alike, may_omit=True)
    return _fits(reading, alike, attested)


def contradicts(
    reading: Reading, entry: Sequence[Reading], end: str, capitalised: bool, attested: bool = False
) -> bool:
    """Whether a word with these firm readings and this `ending` cannot have `reading`.

    Lemmas are not compared, nor a verb's inflection. What a corpus has `attested` of this very word
    gets the benefit of more doubts than what a rule proposes for all words of its kind.
    """
    upos = reading.upos
    if upos in VERBS or (capitalised and upos in ("PROPN", "X")):
        return False
    if same := [r for r in entry if r.upos == upos]:
        if upos in ("DET", "PRON") and (kind := reading.feats.get("PronType")):
            same = [r for r in same if (r.feats.get("PronType") == "Art") == (kind == "Art")]
        return upos in _INFLECTED and not (same and _fits(reading, same, attested))
    listed = {r.upos for r in entry if r.source == "listed"}
    if not listed.isdisjoint(FUNCTION_CLASSES) or "ADV" in listed:
        return True
    if upos in FUNCTION_CLASSES:
        return bool(entry) or not (attested or upos == "NUM")
    if upos in NOMINAL_CLASSES:
        return not _nominal_fits(reading, end, entry, attested)
    nominals = [r for r in entry if r.upos in NOMINAL_CLASSES]
    if upos == "ADV":
        # Only a masculine singular serves as an adverb, and few do: word_uses.tsv lists them.
        usable = [r for r in nominals if r.upos == "ADJ" and _UNMARKED in r.feats]
        return bool(entry) and not any(attested or r.degree for r in usable)
    if upos == "X" and not attested and any(r.source != "corpus" for r in nominals):
        return end[:1] in "ao"
    if upos == "PROPN" and nominals:
        return not _fits(reading, nominals, may_omit=True)
    return upos != "INTJ" and not nominals and 2 in map(verb_standing, entry)


def verb_standing(reading: Reading) -> int:
    """2 for a common verb, 1 for a less common one, 0 for a rare one or any other word."""
    zipf = verb_zipf(reading.lemma) if reading.upos in VERBS else 0.0
    return (zipf >= _USUAL_VERB) + (zipf >= _COMMON_VERB)
