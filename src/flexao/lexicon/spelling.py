"""A sentence in standard spelling, which is how the systems see it.

A word's own look often settles it (`pharmacia`, `tbm`). Otherwise the rest of its sentence does:
`logar` is `lugar` beside `elle`, and `n` is `não` beside `vc`. Nothing outside the sentence counts.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import filterfalse

from flexao.lexicon.accents import without_stress
from flexao.lexicon.common_words import (
    FILE_NAME,
    MOSTLY_VERB,
    STANDARD,
    VERB,
    classify,
    common_words,
    infinitive_of,
    rarer_class,
)
from flexao.lexicon.lexicon import Lexicon
from flexao.lexicon.nominals.inventory import AGREEMENT
from flexao.lexicon.units import by_respelling, respelling
from flexao.lexicon.units.respelling import CHAT, OLD, UNACCENTED, Variant, words_of
from flexao.lexicon.verbs import analyse_verb
from flexao.lexicon.verbs.shortening import L_CLITICS, shorten
from flexao.words.notation import is_markup, plain_word
from flexao.words.reading import VERBS, Reading

NOTATION, MARKUP = "notation", "markup"
"""Kinds of variant beside those of spelling: `aluno(a)`, and the `_` of italics."""
_REMEMBERED = 1 << 17
_OPENERS = frozenset('.!?…:—–―-«“"(¿¡') | {"--", "..."}
_ARTICLES = ("o", "a", "os", "as")
_SHORTEST_SIGN, _LONGEST_ACRONYM, _LONGEST_NAME = 3, 4, 6
_WELL_ATTESTED = 3
_COMMON_ZIPF = 4.0
_EMOJI = re.compile("[\u2600-\u27bf\U0001f300-\U0001faff]")


@cache
def _passing() -> set[str]:
    """Forms that give no reason to look at their sentence. It grows, up to a limit."""
    return set(common_words(FILE_NAME, STANDARD))


@cache
def _common_verbs() -> dict[str, str]:
    return {word: name for name in (VERB, MOSTLY_VERB) for word in common_words(FILE_NAME, name)}


def _class_of(word: str) -> str | None:
    return STANDARD if word in _passing() else _common_verbs().get(word) or _rare_class(word)


@lru_cache(maxsize=1 << 14)
def _rare_class(word: str) -> str | None:
    if plain_word(word) != word:
        return None
    if not word.isalpha() and (not any(map(str.isalpha, word)) or any(map(str.isdigit, word))):
        return None if is_markup(word) else STANDARD
    if _before_old_clitic(word):
        return None
    return rarer_class(word) or classify(word)


def _before_old_clitic(word: str) -> str | None:
    """The `fazê` of `fazê-lo`, for the `fazel` of `fazel-o`."""
    if not word.endswith(("al", "el", "il", "ol", "êl", "ôl", "ál", "íl")):
        return None
    if respelling.known(word):
        return None
    stem = word[:-1]
    for full in (infinitive_of(stem), stem + "r", stem + "s", stem + "z", stem[:-1] + "ôr"):
        for spelling in (full, *(variant.spelling for variant in respelling.variants(full))):
            if analyse_verb(spelling, before="me"):
                return shorten(spelling)
    return None


def in_case_of(form: str, spelling: str) -> str:
    if form.isupper() and len(form) > 1:
        return spelling.upper()
    return spelling[0].upper() + spelling[1:] if form[0].isupper() else spelling


class _Respeller:
    """One sentence, and the kinds of spelling that it shows."""

    def __init__(self, forms: Sequence[str], lexicon: Lexicon) -> None:
        self.forms, self.lexicon = forms, lexicon
        self.words = [form.lower() for form in forms]
        self.shouted = not any(map(str.islower, "".join(forms))) and len(forms) > 2
        self.kinds: set[str] = set()
        self.found: dict[int, Variant] = {}

    def respelt(self) -> dict[int, Variant]:
        places = [i for i, word in enumerate(self.words) if self._may_change(i, word)]
        unusual = [i for i in places if _class_of(self.words[i]) is None]
        for index in unusual:
            self._take(index, respelling.variants(self.words[index]))
            self._take_old_clitic(index)
            self._take_noun(index)
        self.kinds = {v.kind for i, v in self.found.items() if self._is_sign(i, v)}
        informal = not words_of("informal").isdisjoint(self.words)
        if OLD in self.kinds and not self._shows_more(CHAT, OLD):
            self.kinds.discard(CHAT)
        elif UNACCENTED in self.kinds and informal:
            self.kinds.add(CHAT)
        chatty = informal or UNACCENTED in self.kinds or bool(_EMOJI.search("".join(self.forms)))
        for index in places if self.kinds & {OLD, CHAT} else unusual:
            if index not in self.found:
                self._take_in_context(index, chatty and OLD not in self.kinds)
        for index in places:
            self._take_infinitive(index)
        if any(
            self.words[i][-2:] == "ão" and v.spelling[-2:] == "am" for i, v in self.found.items()
        ):
            self._take_preterites(places)
        for index, form in enumerate(self.forms):
            if not form.isalpha():
                self._take_notation(index, form)
        return self.found

    def _shows_more(self, kind: str, other: str) -> bool:
        kinds = [variant.kind for variant in self.found.values()]
        return kinds.count(kind) > kinds.count(other)

    def _take_notation(self, index: int, form: str) -> None:
        plain = plain_word(form)
        if (plain == form and not is_markup(form)) or self.lexicon.overrides(form):
            return
        if not (self.lexicon.own_tagset and self.lexicon.seen(form)):
            self.found[index] = Variant(plain, MARKUP if plain == form else NOTATION)

    def _may_change(self, index: int, word: str) -> bool:
        """Inside a sentence, a capital makes a name."""
        form = self.forms[index]
        if form == word or self.shouted:
            return word.islower()
        if form.isupper() and len(form) > 1:
            listed = respelling.listed_variants().get(word)
            return len(form) > _LONGEST_ACRONYM or bool(listed and len(form) > 2)
        return index == 0 or self.forms[index - 1] in _OPENERS or not self._has_words(index)

    def _has_words(self, end: int) -> bool:
        return any(form[:1].isalpha() for form in self.forms[:end])

    def _is_sign(self, index: int, variant: Variant) -> bool:
        word = self.words[index]
        return len(word) >= _SHORTEST_SIGN or (word != "ha" and variant.kind != UNACCENTED)

    def _take(self, index: int, found: Sequence[Variant], doubts: str = "") -> None:
        """Respell a word, if it has one standard spelling and nothing speaks against that."""
        word = self.words[index]
        if not found or found[0].doubt not in ("", *doubts):
            return
        variant, marked = found[0], found[0].kind in self.kinds or bool(doubts)
        rivals = [other for other in found[1:] if other.doubt != "?"]
        if rivals or self.lexicon.overrides(self.forms[index]):
            return
        if variant.kind == UNACCENTED and (
            respelling.known(word) or not (marked or len(word) >= _SHORTEST_SIGN or word[-1] > "z")
        ):
            return
        if not marked and word in words_of("name"):
            return
        readings = by_respelling.readings_of(variant)
        if self._is_attested(index, variant, readings, marked):
            return
        if self.forms[index] != word and self._may_be_name(index, variant, marked):
            return
        after_article = index and self.words[index - 1] in words_of("article")
        if marked or not (after_article and readings and all(map(_is_finite, readings))):
            self.found[index] = variant

    def _is_attested(
        self, index: int, variant: Variant, readings: Sequence[Reading], marked: bool
    ) -> bool:
        """Whether the training corpus knows this very spelling, as a word of its own."""
        lexicon, word = self.lexicon, self.words[index]
        if not lexicon.seen(word):
            return False
        if lexicon.own_tagset:
            return True
        if variant.doubt and marked:
            return False
        form, lemmas = self.forms[index], {reading.lemma for reading in readings}
        if form != word and any(map(_is_closed, readings)):
            # `Elle` was once a magazine, but the next word tells that better than the corpus.
            form = word
        times = sum(lexicon.count(form, r) for r in lexicon.readings(form) if r.lemma not in lemmas)
        return times >= (_WELL_ATTESTED if marked or word in respelling.listed_variants() else 1)

    def _may_be_name(self, index: int, variant: Variant, marked: bool) -> bool:
        form, word = self.forms[index], self.words[index]
        if self.shouted or (len(form) == 1 and not form.isascii()):
            return False
        if word in words_of("name"):
            return True
        if form.isupper() and len(form) > 1:
            return not marked
        closed = variant.lemma or any(r.source == "listed" for r in respelling.known(variant[0]))
        if index + 1 < len(self.forms) and self.forms[index + 1].istitle():
            return not (closed and (marked or len(word) > _LONGEST_ACRONYM))
        if closed or marked or word in respelling.listed_variants():
            return False
        if (respelling.word_zipf(variant.spelling) or 0) < _COMMON_ZIPF:
            return True
        return len(word) <= _LONGEST_NAME and not variant.spelling.endswith(
            ("ou", "iu", "ia", "ei")
        )

    def _take_in_context(self, index: int, chatty: bool) -> None:
        word = self.words[index]
        if found := respelling.variants(word):
            doubtful = [v for v in found if v.doubt and v.kind in self.kinds]
            if doubtful:
                self._take(index, doubtful, "~?")
            elif (
                chatty and found[0].doubt == "~" or self.kinds & {OLD, CHAT} and not found[0].doubt
            ):
                self._take(index, found, "~")
        elif self.forms[index] == word or self.shouted:
            for kind in (OLD, CHAT):
                if kind in self.kinds and index not in self.found:
                    self._take(index, respelling.loose_variants(word, kind), "~")

    def _take_noun(self, index: int) -> None:
        """A form that is mostly a verb, after a determiner: `minha vo` is not `minha vou`."""
        others = respelling.listed_variants().get(self.words[index], ())[1:]
        for gender in ("Masc", "Fem") if index and others else ():
            if self.words[index - 1] in words_of(f"determiner-{gender.lower()}"):
                noun = ("NOUN", AGREEMENT[gender, "Sing"])
                for variant in others:
                    tags = [reading[1:3] for reading in by_respelling.readings_of(variant)]
                    if variant.doubt == "?" and noun in tags:
                        self._take(index, [variant], "?")

    def _take_old_clitic(self, index: int) -> None:
        following = self.words[index + 1] if index + 1 < len(self.words) else ""
        host = following in _ARTICLES and _before_old_clitic(self.words[index])
        if host and not self.lexicon.own_tagset and not self.lexicon.overrides(self.forms[index]):
            self.found[index] = Variant(host, OLD)
            self.found[index + 1] = Variant("l" + following, OLD)

    def _take_infinitive(self, index: int) -> None:
        """An infinitive that has lost its r: vai usa, pra compra."""
        word = self.found[index].spelling if index in self.found else self.words[index]
        own_class = _class_of(word) if index and " " not in word else None
        if own_class in (VERB, MOSTLY_VERB) and _is_governed(self.words, index):
            doubts = (own_class == MOSTLY_VERB) + (self.words[index - 1] in words_of("preposition"))
            if doubts <= (CHAT in self.kinds) and OLD not in self.kinds:
                self._take(index, [Variant(infinitive_of(word), CHAT, "VERB", "~")], "~")

    def _take_preterites(self, places: Sequence[int]) -> None:
        """Whoever writes `estavão` also writes `chegarão` for `chegaram`."""
        for index in places:
            word = self.words[index]
            if word.endswith("rão") and index not in self.found:
                past = respelling.known(word[:-2] + "am")
                if past and all(r.upos in VERBS for r in respelling.known(word)):
                    self._take(index, [Variant(word[:-2] + "am", OLD, doubt="~")], "~")


def _is_closed(reading: Reading) -> bool:
    return reading.upos in ("PRON", "DET")


def _is_finite(reading: Reading) -> bool:
    return "VerbForm=Fin" in reading.feats


def _is_governed(forms: Sequence[str], index: int) -> bool:
    """Whether what comes before this word calls for an infinitive."""
    place = index - 1
    if place > 0 and forms[place].lower() in words_of("clitic"):
        place -= 1
    if place < 0 or (word := forms[place].lower()) not in _governors():
        return False
    if index + 1 < len(forms) and forms[index + 1].lower() in L_CLITICS:
        return False
    if word in words_of("preposition") or word == "vou":
        return True
    return words_of("subordinator").isdisjoint(map(str.lower, forms[max(0, place - 3) : place]))


@cache
def _governors() -> frozenset[str]:
    return words_of("preposition") | words_of("auxiliary") | words_of("modal") | {"vou"}


def _needs_a_look(forms: Sequence[str]) -> bool:
    passing, index = _passing(), -1
    if len(passing) > _REMEMBERED:
        _passing.cache_clear()
    for form in filterfalse(passing.__contains__, forms):
        index = forms.index(form, index + 1)
        before = forms[index - 1] if index else ""
        if form.istitle() and (before[-1:].isalpha() or (before == "," and forms[0].isalpha())):
            continue
        word = form.lower()
        own_class = STANDARD if len(word) > respelling.LONGEST else _class_of(word)
        if own_class == STANDARD:
            if len(form) <= respelling.LONGEST:
                passing.add(form)
        elif own_class is None or _is_governed(forms, index):
            return True
    return False


def respelt(forms: Sequence[str], lexicon: Lexicon) -> dict[int, Variant]:
    """By index, the words of a sentence that stand for one other spelling."""
    return _Respeller(forms, lexicon).respelt() if _needs_a_look(forms) else {}


def with_spellings(forms: Sequence[str], found: dict[int, Variant]) -> Sequence[str]:
    if not found:
        return forms
    standard = list(forms)
    for index, variant in found.items():
        standard[index] = in_case_of(forms[index], variant.lemma or variant.spelling)
    return forms if standard == list(forms) else standard


def standard_forms(forms: Sequence[str], lexicon: Lexicon) -> Sequence[str]:
    """A sentence's words as the systems are to see them; `forms` itself if none changes."""
    return with_spellings(forms, respelt(forms, lexicon))


def readings_left(
    form: str, variant: Variant, readings: Sequence[Reading], lexicon: Lexicon
) -> Sequence[Reading]:
    """Of the `readings` of its standard spelling, those that the word as written can have."""
    if lexicon.own_tagset or variant.kind in (NOTATION, MARKUP):
        return readings
    if variant.lemma:
        return by_respelling.readings_of(variant)
    left = [reading for reading in readings if by_respelling.fits(reading, variant)]
    if variant.kind == OLD and variant.doubt == "~":
        left += lexicon.analyse(form)
    elif variant.kind == OLD and without_stress(form) != form:
        # The accent of `deixára` shows that it is not `deixará`.
        left = [reading for reading in left if reading.source != "unaccented"]
    # A name keeps its spelling.
    left = [r._replace(lemma=form) if r.upos == "PROPN" else r for r in left]
    return list(dict.fromkeys(left)) or readings
