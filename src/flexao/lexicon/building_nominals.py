"""Builds the inventory of nouns and adjectives, their frequencies and the accent table.

Hunspell gives categories and genders. A frequency list has none: there a word is a lemma when the
rest of its paradigm is attested too, and the shape of that paradigm tells nouns from adjectives.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from math import log10
from pathlib import Path

from flexao.atomic import write_text
from flexao.lexicon.accents import without_accents
from flexao.lexicon.nominals.endings import classes_by_ending, masculines, singulars
from flexao.lexicon.nominals.inventory import listed_nominals
from flexao.lexicon.units import by_lookup
from flexao.lexicon.verbs import analyse_verb, analyse_whole_verb

_COMMON_GENDER = ("e", "al", "el", "il", "ul", "ar", "az", "iz", "oz", "erior", "ista")
_CLASS_ORDER = "mfnacip"
_NOTES = re.compile(r"(\w+)=([^,\]]*)")


def _entries(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each lower-case word, with its affix flags and its notes."""
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        head, _, notes = line.partition("\t")
        word, _, flags = head.partition("/")
        if word.replace("-", "").isalpha() and word.islower():
            yield word, flags, notes


def _names(path: Path) -> set[str]:
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    return {line.partition("/")[0] for line in lines if line[:1].isupper()}


def headwords(path: Path) -> set[str]:
    return {word for word, _, _ in _entries(path)}


def _classes(word: str, flags: str, notes: dict[str, str], inflected: bool) -> str:
    gender, number = notes.get("G"), notes.get("N")
    # The dictionary often says masculine of adjectives that serve both genders: provável.
    common = word.endswith(_COMMON_GENDER) and "f" not in flags and gender != "f"
    if inflected and number == "p":
        return ""
    classes = ""
    if notes.get("CAT") in ("nc", "a_nc"):
        if len(word) > 8 and word.endswith(("dade", "agem")) and gender == "m":
            gender = "f"
        classes += {"m": "mn" if "f" in flags else "m", "f": "f"}.get(gender or "", "mf")
    if notes.get("CAT") in ("adj", "a_nc") and number != "p":
        classes += "c" if common else {"m": "a", "f": ""}.get(gender or "", "c")
    return classes and classes + {"_": "i", "p": "p"}.get(number or "", "")


def _with_prefixes(word: str, flags: str) -> list[str]:
    """The words that the dictionary leaves to its affix rules: injustiça, desconforto."""
    negative = {"p": "im", "l": "i", "m": "i", "r": "ir"}.get(word[0], "in")
    doubled = word[0] if word[0] in "rs" else ""
    words = {
        "I": negative + word,
        "S": "des" + word.removeprefix("h"),
        "R": "re" + doubled.strip("r") + word,
        "A": "anti" + doubled + word,
        "u": "sub" + word,
    }
    return [words[flag] for flag in flags if flag in words]


def dictionary_classes(path: Path, attested: Container[str] = ()) -> dict[str, str]:
    """The classes of the nouns and adjectives of pt_PT.dic, before and after the 1990 spelling."""
    letters: defaultdict[str, set[str]] = defaultdict(set)
    prefixed: list[tuple[str, str]] = []
    for word, flags, text in _entries(path):
        notes = dict(_NOTES.findall(text))
        classes = _classes(word, flags, notes, inflected=text.startswith("[$"))
        for spelling in (word, notes.get("PREAO90", word)):
            if classes and spelling.replace("-", "").isalpha() and len(spelling) > 1:
                letters[spelling].update(classes)
                prefixed += [(w, classes) for w in _with_prefixes(spelling, flags) if w in attested]
    for word, classes in prefixed:
        letters.setdefault(word, set(classes))
    return {word: "".join(sorted(found, key=_CLASS_ORDER.index)) for word, found in letters.items()}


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


def _is_finite(word: str) -> bool:
    return any("VerbForm=Fin" in reading.feats for reading in analyse_whole_verb(word))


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


_FROM_WORDFREQ = """\
# Written by `flexao build nominals` from wordfreq (Robyn Speer), whose data is CC BY-SA 4.0,
# as is this file.
"""
_FROM_HUNSPELL = """\
# Written by `flexao build nominals` from LibreOffice's Hunspell dictionary pt_PT, (c) 2006-2012
# José João de Almeida, Rui Vilela and Alberto Simões. It is offered under the Mozilla Public
# License, and so this file is subject to its version 2.0: https://mozilla.org/MPL/2.0/.
"""
# Per thousand million words.
_LEAST_LEMMA = 40
_LEAST_ACCENTED = 400
_RAREST_ACCENTED = 1 / 35
_TELLING_SUFFIXES = ("dor", "nte", "ico", "ivo", "oso", "ário", "eiro", "ado", "ido")
# An -s after an unstressed vowel: o lápis, os lápis.
_INVARIABLE = re.compile("(?:[aeo]|[áâéêíóôú].*[iu])s$")
_BRAZILIAN = re.compile("[éó](?=[mn])")


def _circumflex(vowel: re.Match[str]) -> str:
    return {"é": "ê", "ó": "ô"}[vowel[0]]


def _is_inflected(word: str, plural: str, known: Mapping[str, str]) -> bool:
    """Whether a known lemma already explains this word, or the plural that vouches for it."""
    if plural in known or any(s in known for s in (*singulars(word), *singulars(plural))):
        return True
    return any("n" in known.get(masculine, "") for masculine in masculines(word))


def _inferred(
    evidence: Evidence, known: Mapping[str, str], spelt: set[str], names: set[str]
) -> dict[str, str]:
    """Lemmas beyond the `known`. Unless a suffix vouches for one, it must be `spelt` right."""
    entries = {}
    twins = {without_accents(word) for word in known if not word.isascii()}
    for word, frequency in evidence.words.items():
        plural = evidence.plural.get(word, "")
        if word in known or "íssim" in word or frequency + evidence.of(plural) < _LEAST_LEMMA:
            continue
        suffixed = classes_by_ending(word)[1] or word[3:].endswith(_TELLING_SUFFIXES)
        # Hunspell has no line for a noun that a verb's rules spell: registro.
        deverbal = word[-1] == "o" and evidence.of(plural) >= _LEAST_LEMMA and _is_finite(word)
        deverbal = deverbal and not (word.endswith("inho") or word in twins or _is_finite(plural))
        if word not in spelt and word.capitalize() in names:
            continue
        if (suffixed or deverbal or word in spelt) and not _is_inflected(word, plural, known):
            entries[word] = inferred_classes(word, evidence)
    # A plain spelling far rarer than the accented one is a slip, not a second lemma.
    for word in evidence.words:
        plain = without_accents(word)
        if plain != word and evidence.of(word) > 3 * evidence.of(plain):
            entries.pop(plain, None)
    return {word: classes for word, classes in entries.items() if classes and len(word) > 3}


def _accents(evidence: Evidence) -> dict[str, str]:
    spellings: defaultdict[str, list[str]] = defaultdict(list)
    for word in sorted(evidence.words, key=evidence.of, reverse=True):
        plain, frequency = without_accents(word), evidence.of(word)
        if plain != word and frequency >= _LEAST_ACCENTED:
            rivals = [plain, *spellings[plain]]
            if frequency >= max(map(evidence.of, rivals)) * _RAREST_ACCENTED:
                spellings[plain].append(word)
    return {plain: " ".join(words) for plain, words in spellings.items() if words}


def _is_listed_instead(word: str) -> bool:
    """Dictionaries make nouns of `não` and `eu`; `nominals.tsv` has the few that matter."""
    return any(reading.upos not in ("INTJ", "ADJ") for reading in by_lookup.analyse(word))


def _is_plural(word: str, classes: str, *inventories: Mapping[str, str]) -> bool:
    """A plural may have a line of its own, but is no lemma: anéis, meias, deveres, shows."""
    if "-" in word and not {"i", "p"} & set(classes) and not word.startswith("pós-"):
        return any(s in known for s in singulars(word.partition("-")[0]) for known in inventories)
    if "i" in classes or not (word.endswith("s") and len(word) > 4):
        return False
    genders = set(classes) & set("mf")
    of_singulars = [known.get(s, "") for s in singulars(word) for known in inventories]
    if "p" in classes:
        feminines = [known.get(m, "") for m in masculines(word[:-1]) for known in inventories]
        return any(genders & set(found) for found in of_singulars) or "a" in "".join(feminines)
    return word[-2] not in "áéêíóôu" and any(genders & set(found) for found in of_singulars)


def _attested_singulars(evidence: Evidence, lemmas: Container[str]) -> dict[str, str]:
    """For plurals that we can only guess at, the singular in use, where the rules miss it."""
    found = {}
    for singular, plural in evidence.plural.items():
        first, *others = singulars(plural)
        unknown = not any(word in lemmas for word in (plural, first, *others))
        if unknown and evidence.of(singular) > 3 * evidence.of(first):
            found[plural] = singular
    return found


def compile_nominals(
    frequencies: Mapping[str, float], dictionaries: Path, folder: Path
) -> dict[str, int]:
    """Write the generated files into `folder`; return how many entries each has."""
    evidence = Evidence(frequencies)
    known = dictionary_classes(dictionaries / "pt_PT.dic", evidence.words)
    listed = listed_nominals()
    brazilian = headwords(dictionaries / "pt_BR.dic")
    for word in list(known):
        classes = known[word]
        if _is_plural(word, classes, known, listed):
            del known[word]
            continue
        if "p" in classes and (adjectives := [s for s in singulars(word) if s in known]):
            # Listed only in the plural, which is no reason to be its own lemma: os humanos.
            known[adjectives[0]] += classes.replace("p", "")
            del known[word]
            continue
        if _INVARIABLE.search(word) and not {"i", "p"} & set(classes):
            known[word] = classes = classes + "i"
        if (twin := _BRAZILIAN.sub(_circumflex, word)) in brazilian:
            known.setdefault(twin, classes)
        if word.endswith("dor") and "m" in classes and "n" not in classes and len(word) > 5:
            known[word] += "n" * (word in evidence.feminine)
    inferred = _inferred(evidence, known, brazilian, _names(dictionaries / "pt_BR.dic"))
    known = {word: classes for word, classes in known.items() if not _is_listed_instead(word)}
    totals = {
        lemma: evidence.of(lemma) + evidence.of(evidence.plural.get(lemma))
        for lemma in (*known, *inferred, *listed)
    }
    zipf = {lemma: f"{log10(total):.1f}" for lemma, total in totals.items() if total}
    lemmas = "lemma, classes (see nominals.tsv)"
    files = {
        "dictionary_nominals.tsv": (known, _FROM_HUNSPELL, lemmas),
        "inferred_nominals.tsv": (inferred, _FROM_WORDFREQ, lemmas),
        "frequencies.tsv": (zipf, _FROM_WORDFREQ, "lemma, Zipf frequency"),
        "singulars.tsv": (
            _attested_singulars(evidence, totals),
            _FROM_WORDFREQ,
            "plural, singular",
        ),
        "accents.tsv": (_accents(evidence), _FROM_WORDFREQ, "plain spelling, the words it may be"),
    }
    for name, (entries, notice, columns) in files.items():
        lines = "".join(f"{key}\t{entries[key]}\n" for key in sorted(entries))
        write_text(folder / name, f"{notice}# Columns: {columns}.\n\n{lines}")
    return {name: len(entries) for name, (entries, _, _) in files.items()}
