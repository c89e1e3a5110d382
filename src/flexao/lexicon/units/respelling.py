"""The standard spellings that one lower-case word may stand for: old, chat, or without accents."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from flexao.lexicon.accents import (
    accented_endings,
    accented_spellings,
    without_accents,
    without_stress,
)
from flexao.lexicon.nominals.inventory import accented_stems, nominal_zipf
from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_derivation, by_hyphen, by_inventory, by_lookup, by_paradigm
from flexao.lexicon.verbs import verb_zipf
from flexao.lexicon.verbs.shortening import shorten
from flexao.words.reading import VERBS, Reading

OLD, CHAT, UNACCENTED = "old", "chat", "unaccented"
LONGEST = 40
_SHORTEST, _SHORTEST_LOOSE, _LONG = 3, 4, 8
_MOST_RULES, _MOST_CANDIDATES = 3, 60
_LISTED_ZIPF, _DERIVED_ZIPF, _OBSCURE_ZIPF, _CHATTY_ZIPF = 6.0, 2.0, 1.0, 3.8
_FAR_COMMONER = 1.3
_GRAVE_TO_ACUTE = str.maketrans("àèìòù", "áéíóú")
_LAUGHTER = re.compile(
    r"(?:rs+)+r?|k[kjs]*k[kjs]+|ks(?:ks?)+|a*(?:h+a+){2,}h*|a(?:ha)+h|(?:h+[ei]+){2,}h*|(?:hu[ae]){2,}"
    r"|(?:k+a+){3,}k*|(?:ja){3,}|(?=(?:.*[hjk]){4})[ahjksudb]{7,}|a{3,}h*"
)
# No Portuguese word was ever spelt so.
_FOREIGN = re.compile(r"w|(?<!^de)sh|ck|ght|(?:[bcdfgkpty]|[bcdfgklprty]s|ll|ss)$|^[ivxlc]+$")
# Portugal and Brazil differ here, and both are right: género, gênero; bebé, bebê.
_EITHER_ACCENT = re.compile("[éêóô](?=[mn][aeiou]|s?$)")
# Any other needless accent is a slip, or was dropped only in 1990: no sign of an old text.
_OLD_ACCENT = re.compile("[êôéó](?![ioe])|[áí]r|^á|á.*mente$")
_OXYTONE = re.compile("[aeiou].*[áéêóô]s?$")
_PROPAROXYTONE = re.compile(
    "[áâéêíóôú][^aeiou]+(?:[aeiou]+[^aeiou]+[aeiou]|[ie][ao])s?$(?<!mente)(?<!mos)"
)


class Variant(NamedTuple):
    """A standard spelling of a word."""

    spelling: str
    kind: str
    upos: str | None = None
    """Its only category, where the word as written tells."""
    doubt: str = ""
    """`~` if the word is also something else, `?` if it is mostly something else."""
    lemma: str | None = None
    """Given for a phrase or an interjection, which has no entry to take readings from."""


class _Rule(NamedTuple):
    pattern: re.Pattern[str]
    replacements: list[str]


@cache
def _rules(kind: str, *when: str) -> list[_Rule]:
    return [
        _Rule(re.compile(pattern), [each.strip("_") for each in replacements.split()])
        for own_kind, own_when, pattern, replacements in rows("spelling_rules.tsv", 4)
        if own_kind == kind and own_when in when
    ]


@cache
def listed_variants() -> dict[str, tuple[Variant, ...]]:
    listed: dict[str, tuple[Variant, ...]] = {}
    for kind, name in ((CHAT, "short_forms.tsv"), (OLD, "old_forms.tsv")):
        for marked, standard, *category in rows(name, 3, optional=1):
            upos, first = next(iter(category), None), marked.split()[0].lstrip("~?")
            spellings = [s.replace("_", " ").replace("=", first) for s in standard.split()]
            lemma = None
            if upos and kind == CHAT:
                lemma = first if " " in spellings[0] else spellings[0]
            for each in marked.split():
                form = each.lstrip("~?")
                doubt = each.removesuffix(form)
                own = tuple(Variant(s, kind, upos, doubt, lemma) for s in spellings)
                listed[form] = listed.get(form, ()) + own if doubt == "?" else own
    return listed


@cache
def words_of(role: str) -> frozenset[str]:
    lines = [words for own, words in rows("spelling_words.tsv", 2) if own == role]
    return frozenset(" ".join(lines).split())


def known(word: str) -> list[Reading]:
    """The readings of a word as it is spelt."""
    nominals = current(by_inventory.analyse(word))
    return [*by_lookup.analyse(word), *nominals, *by_paradigm.analyse(word)]


def current(readings: Sequence[Reading]) -> list[Reading]:
    """Without those whose lemma is an old spelling."""
    outdated = words_of("outdated")
    return [reading for reading in readings if reading.lemma not in outdated]


def reading_zipf(reading: Reading) -> float:
    if reading.source == "listed":
        return _LISTED_ZIPF
    return verb_zipf(reading.lemma) if reading.upos in VERBS else nominal_zipf(reading.lemma)


@lru_cache(maxsize=1 << 12)
def word_zipf(word: str) -> float | None:
    """How common its commonest lemma is; None if it is no word."""
    if readings := known(word):
        return max(map(reading_zipf, readings))
    derived = by_derivation.analyse(word)
    return _DERIVED_ZIPF if derived and derived[0].source == "derived" else None


def _accented(plain: str) -> list[str]:
    """The words that differ from `plain`, which is none itself, by their accents alone."""
    bare = without_accents(plain)
    for find in (accented_spellings, accented_endings, accented_stems):
        # A tilde or a cedilla that was written stays.
        fitting = [s for s in find(bare) if all(mark in s for mark in "ãõç" if mark in plain)]
        if found := [spelling for spelling in fitting if word_zipf(spelling) is not None]:
            return found
    return []


def _word_for(plain: str, stress_shown: bool) -> str | None:
    """`plain` if it is a word, unless it is far likelier to lack an accent: vitima."""
    own = word_zipf(plain)
    if own is None:
        return next(iter(_accented(plain)), None)
    for spelling in () if stress_shown else accented_spellings(without_accents(plain)):
        if (word_zipf(spelling) or 0) >= own + _FAR_COMMONER:
            return spelling
    return plain


def _rewritten(word: str, rules: list[_Rule]) -> Iterator[str]:
    # Few rules apply, and a search is the quickest way to know.
    for pattern, replacements in [rule for rule in rules if rule.pattern.search(word)]:
        for match in pattern.finditer(word):
            for new in replacements:
                middle = match.expand(new) if "\\" in new else new
                yield word[: match.start()] + middle + word[match.end() :]


def _regularised(word: str, kind: str) -> str:
    for rule in _rules(kind, "always"):
        if rule.pattern.search(word):
            word = rule.pattern.sub(rule.replacements[0], word)
    return word


def _search(word: str, kind: str, loosely: bool) -> str | None:
    """The commonest of the words that the fewest rules lead to."""
    start = _regularised(word, kind)
    listed = listed_variants() if kind == CHAT else {}
    if start != word and (start in listed or word_zipf(start) is not None):
        return start if kind == CHAT or not word.isascii() else _word_for(start, False)
    loosely = len(start) >= (_SHORTEST_LOOSE if loosely else _LONG if start != word else LONGEST)
    plain = without_stress(start)
    stress_shown = without_stress(word) != word
    rules = _rules(kind, "maybe", "loosely") if loosely else _rules(kind, "maybe")
    level, tried = [plain], {plain}
    for depth in range(_MOST_RULES + 1):
        if depth or start != word or (stress_shown and kind == OLD):
            if short := next((each for each in level if each in listed), None):
                return short
            words = filter(None, (_word_for(each, stress_shown) for each in level))
            least = _CHATTY_ZIPF if kind == CHAT and depth else _OBSCURE_ZIPF if depth > 1 else 0
            if found := [each for each in words if (word_zipf(each) or 0) >= least]:
                return max(found, key=lambda each: word_zipf(each) or 0)
        if depth == _MOST_RULES or not level:
            break
        if depth == 1:
            # Two loose rules would lead from anything to something.
            rules = _rules(kind, "maybe")
        fresh = (new for each in level for new in _rewritten(each, rules) if new not in tried)
        level = list(dict.fromkeys(fresh))[:_MOST_CANDIDATES]
        tried.update(level)
    return None


@cache
def _reforms() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), new.strip("_")) for pattern, new in rows("reformed.tsv", 2)]


def reformed(word: str) -> str:
    """As the 1990 Agreement spells it: ação, ótimo, ideia, voo."""
    for pattern, replacement in _reforms():
        if pattern.search(word):
            word = pattern.sub(replacement, word)
    return word


def _is_rare_verb(word: str) -> bool:
    readings = known(word)
    return all(r.upos in VERBS and reading_zipf(r) < _CHATTY_ZIPF for r in readings) and any(
        readings
    )


def _is_mostly_itself(word: str) -> bool:
    return listed_variants()[word][0].doubt == "?" and bool(known(word))


def _by_rule(word: str, kind: str, loosely: bool = False) -> tuple[Variant, ...]:
    if (kind == OLD or loosely) and _FOREIGN.search(word):
        return ()
    if kind == OLD and word.endswith(("á", "ê")) and not word.endswith("rá"):
        # Before its clitic: acceitá-lo.
        infinitive = _search(without_stress(word) + "r", kind, loosely)
        if infinitive and verb_zipf(infinitive):
            return (Variant(shorten(infinitive), kind),)
    spelling = _search(word, kind, loosely)
    if spelling is None or spelling == word:
        return ()
    if _OXYTONE.search(word) and re.search("[^aeiou][aeo]s?$", spelling):
        return ()
    if not loosely and spelling == reformed(word) != word:
        # It was standard until 1990, and treebanks keep it in their lemmas.
        return ()
    if kind == CHAT and spelling in listed_variants() and not _is_mostly_itself(spelling):
        return tuple(v._replace(kind=CHAT, doubt="") for v in listed_variants()[spelling])
    if without_stress(spelling) == without_stress(word):
        if _EITHER_ACCENT.sub("", spelling) == _EITHER_ACCENT.sub("", word):
            return ()
        if spelling == without_stress(word) and _PROPAROXYTONE.search(word):
            return ()
        kind = kind if _OLD_ACCENT.search(word) else UNACCENTED
    elif not loosely and re.search("(?<!ss)es?$", word) and _is_rare_verb(spelling):
        # So many English words end so that some verb is always near: prototype, machine.
        return ()
    return (Variant(reformed(spelling) if word_zipf(reformed(spelling)) else spelling, kind),)


def _of_compound(word: str) -> tuple[Variant, ...]:
    parts = word.split("-")
    found = [
        variants(part)[:1] if word_zipf(part) is None and len(part) > _SHORTEST else ()
        for part in parts
    ]
    if not (sure := [v for each in found for v in each if not v.doubt and v.kind != CHAT]):
        return ()
    spelt = [v[0].spelling if v and v[0] in sure else p for p, v in zip(parts, found, strict=True)]
    if any(word_zipf(part) is None for part in spelt if len(part) > _SHORTEST_LOOSE):
        return ()
    return (Variant("-".join(spelt), sure[0].kind),)


def is_standard(word: str) -> bool:
    """Whether the lexicon has it as it is spelt, or can build it from words that it has."""
    return word_zipf(word) is not None or bool(
        by_paradigm.shortened(word) or by_hyphen.prefixed(word)
    )


@lru_cache(maxsize=1 << 13)
def variants(word: str) -> tuple[Variant, ...]:
    """Likeliest first. A known word has them too, if accents alone tell it from another: esta."""
    listed = listed_variants().get(word, ())
    if listed and listed[0].doubt != "?":
        return listed
    if len(word) > LONGEST:
        return (Variant(word, CHAT, "INTJ", lemma=word),) if len(set(word)) == 1 else ()
    if word in words_of("foreign"):
        return listed
    found = [s for s in accented_spellings(word) if known(s)]
    if not found and word.isalpha() and word_zipf(word) is None:
        if _LAUGHTER.fullmatch(word):
            return (Variant(word, CHAT, "INTJ", lemma=word),)
        if (acute := word.translate(_GRAVE_TO_ACUTE)) != word and known(acute):
            return (Variant(acute, UNACCENTED),)
        if not is_standard(word):
            found = _accented(word) if word == without_stress(word) else []
            if not found and len(word) >= _SHORTEST:
                return _by_rule(word, OLD) or _by_rule(word, CHAT) or listed
    elif "-" in word and not known(word):
        return _of_compound(word)
    return (*(Variant(spelling, UNACCENTED) for spelling in found), *listed)


@lru_cache(maxsize=1 << 14)
def loose_variants(word: str, kind: str) -> tuple[Variant, ...]:
    """For a word without `variants`, in a sentence that is known to be of this kind."""
    if not (word.isalpha() and _SHORTEST_LOOSE <= len(word) <= LONGEST):
        return ()
    if kind == OLD and (own := known(word)) and all("=Fin" in r.feats for r in own):
        # `tremulo` is a verb, but not in the days when `trêmulo` bore no accent.
        commoner = [s for s in accented_stems(word) if (word_zipf(s) or 0) > (word_zipf(word) or 0)]
        return tuple(Variant(spelling, OLD, doubt="~") for spelling in commoner[:1])
    if is_standard(word) or (word in words_of("foreign") and (kind == CHAT or len(word) < 5)):
        return ()
    if found := _by_rule(word, kind, loosely=True):
        return found
    # A word that we lack still gets a modern lemma, if it ends as Portuguese words do.
    regular = _regularised(word, kind)
    native = re.search("[aoãõ]e?s?$|(?:[ae][mr]|ou|nte|ade)s?$", word) and not set("kw") & set(word)
    return (Variant(regular, kind),) if regular != word and native else ()
