"""Infers a word's classes from a frequency list, which has no categories.

A word is a lemma when the rest of its paradigm is attested too, and the shape of that paradigm
tells nouns from adjectives.
"""

from collections.abc import Mapping

from flexao.lexicon.nominals.endings import classes_by_ending, masculines, singulars
from flexao.lexicon.units import by_lookup
from flexao.lexicon.verbs import analyse_verb

_LETTERS = frozenset("abcdefghijklmnopqrstuvwxyzáâãéêíóôõúüç")
_COMMON = 200
_RAREST_PLURAL = 1 / 300


class Evidence:
    """Frequencies per thousand million words, with each word's attested plural and feminine."""

    def __init__(self, frequencies: Mapping[str, float]) -> None:
        self.words = {w: f * 1e9 for w, f in frequencies.items() if _LETTERS.issuperset(w)}
        self.plural: dict[str, str] = {}
        self.feminine: dict[str, str] = {}
        for word in sorted(self.words, key=self.words.__getitem__, reverse=True):
            if candidates := [s for s in singulars(word) if s in self.words]:
                self.plural.setdefault(max(candidates, key=self._fit_as_singular), word)
            if candidates := [m for m in masculines(word) if m in self.words]:
                self.feminine.setdefault(max(candidates, key=self.of), word)
        self.masculine = {feminine: word for word, feminine in self.feminine.items()}
        self.plurals = {p for s, p in self.plural.items() if self.of(s) * 30 > self.of(p)}

    def of(self, word: str | None) -> float:
        return self.words.get(word or "", 0.0)

    def _fit_as_singular(self, word: str) -> float:
        return self.of(word) / (30 if analyse_verb(word) else 1)

    def of_plural(self, word: str | None) -> float:
        """How often its plural occurs, less what a verb's second person explains (`achas`)."""
        plural = self.plural.get(word or "", "")
        verbs = [r for r in analyse_verb(plural) if "Person=2" in r.feats] if plural else []
        if not verbs:
            return self.of(plural)
        lemma = verbs[0].lemma
        preterite = self.of(lemma[:-1] + "ste")
        return max(0.0, self.of(plural) - 15 * preterite - 0.3 * self.of(plural[:-1] + "m"))

    def has_plural(self, word: str) -> bool:
        return self.of_plural(word) > self.of(word) * _RAREST_PLURAL

    def has_adverb(self, word: str) -> bool:
        stem = self.feminine.get(word, word) if word[-1] in "osmu" else word
        plain = stem.translate(str.maketrans("áâéêíóôú", "aaeeioou"))
        return self.of(plain + "mente") > self.of(word) / 3000

    def balance(self, masculine: str) -> float:
        """The feminine's share of the plurals, which verbs and names disturb least."""
        feminine = self.of_plural(self.feminine.get(masculine))
        return feminine / (feminine + self.of_plural(masculine) or 1)


def _is_participle(word: str) -> bool:
    return any("VerbForm=Part" in reading.feats for reading in analyse_verb(word))


def _gendered_classes(word: str, usual: str, evidence: Evidence) -> str:
    """Of a masculine that may have a feminine: `belo`, `menino`, `livro`."""
    share, adverb = evidence.balance(word), evidence.has_adverb(word)
    if word.endswith(("ado", "ido")) and _is_participle(word):
        return "a" if adverb else ""
    if adverb and share > 0.02:
        return "ma" if share < 0.25 else "a"
    feminine = evidence.of(evidence.feminine.get(word)) / evidence.of(word)
    if "a" in usual and (share > 0.05 or (feminine > 0.2 and not evidence.of_plural(word))):
        return "a" if word.endswith(("ico", "ivo")) and share > 0.3 else usual
    if not evidence.has_plural(word):
        return ""
    return "ma" if 0.2 < share < 0.75 else "m"


def _feminine_classes(word: str, usual: str, evidence: Evidence) -> str:
    """Of a word that may be only an adjective's feminine: `bela`, but not `política`."""
    masculine = evidence.masculine[word]
    classes, share = inferred_classes(masculine, evidence), evidence.balance(masculine)
    if word.endswith(("ada", "ida")) and _is_participle(word):
        return "f" if share > 0.9 and evidence.of_plural(word) > _COMMON else ""
    if classes == "a" and share < 0.7:
        return ""
    return usual if evidence.has_plural(word) else ""


def inferred_classes(word: str, evidence: Evidence) -> str:
    usual, sure = classes_by_ending(word)
    if sure:
        derived_from_verb = analyse_verb(word) and not evidence.has_plural(word)
        return "" if derived_from_verb and "i" not in usual and len(word) > 5 else usual
    if word in evidence.plurals or len(word) < 2 or by_lookup.analyse(word):
        return ""
    if word.endswith("dor") and evidence.of(evidence.feminine.get(word)):
        return "mna"
    if word in evidence.feminine:
        return _gendered_classes(word, usual, evidence).replace("ma", "mna")
    if word in evidence.masculine:
        return _feminine_classes(word, usual, evidence)
    if not evidence.has_plural(word):
        return usual if word[-1] in "oa" and len(word) > 6 and not analyse_verb(word) else ""
    if word[-1] in "elzrm" and evidence.has_adverb(word):
        return usual if "c" in usual else "c"
    if word.endswith("ar") and analyse_verb(word):
        return "m"
    return "mc" if usual == "c" else usual.replace("i", "")
