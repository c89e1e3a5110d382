"""Forms that may or may not be contractions, decided from their neighbours."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flexao.segmenter import evidence
from flexao.segmenter.tables import APOSTROPHES, LISTS

WINDOW = 4
"""How many tokens to either side are looked at."""

_SUBJECT, _NEGATION, _CLITIC = LISTS["subject"], LISTS["negation"], LISTS["clitic"]
_ARTICLE, _NO_NOUN_PHRASE, _OF = LISTS["article"], LISTS["no-noun-phrase"], LISTS["of"]
_BEFORE_A_VERB = LISTS["attractor"] | _NEGATION | _SUBJECT
_BEFORE_A_NOUN = LISTS["masculine-determiner"] | LISTS["bare-preposition"]
_TELLING_BEFORE = _BEFORE_A_NOUN | _CLITIC | LISTS["having"]
_TELLING_AFTER = _NO_NOUN_PHRASE | _OF | LISTS["given"] | {""}
_OPENING_MARKS = frozenset("«\"“'‘([*_")


class _Place(NamedTuple):
    token: str
    before: list[str]
    """In lower case, nearest first, padded with empty strings. So is `after`."""
    after: list[str]
    name_follows: bool

    @property
    def phrase_ends(self) -> bool:
        """Nothing follows that an article could belong to."""
        following = self.after[0]
        return not self.name_follows and (
            following in _NO_NOUN_PHRASE or following[:1] in ".,;:!?…)]»”"
        )


def is_doubtful(token: str) -> bool:
    return token.lower() in DOUBTFUL or _is_elided_name(token)


def _is_elided_name(token: str) -> bool:
    return len(token) > 3 and token[1] in APOSTROPHES and token[2].isupper() and not token.isupper()


def is_contraction(tokens: Sequence[str], index: int) -> bool:
    """For a token that `is_doubtful`."""
    token = tokens[index]
    before = [*reversed(tokens[max(0, index - WINDOW) : index]), "", ""]
    after = [t for t in tokens[index + 1 : index + 1 + WINDOW] if t not in _OPENING_MARKS]
    after += ["", ""]
    in_capitals = token.isupper() or (token.istitle() and before[0].istitle())
    place = _Place(
        token,
        [word.lower() for word in before],
        [word.lower() for word in after],
        name_follows=after[0][:1].isupper() and not in_capitals,
    )
    if rule := DOUBTFUL.get(token.lower()):
        return rule(place)
    # `o rei d'Espanha` has a preposition; `Joana d'Arc` and `D'Ávila` have a surname.
    return token[0].islower() and before[0].islower() and place.before[0] not in _BEFORE_A_NOUN


def is_surely_contraction(before: str, word: str, after: str) -> bool:
    """A short cut, between bare lower-case words, for the commonest forms."""
    if word == "num":
        return after not in LISTS["after-not"] and before not in _SUBJECT
    return (
        word in ("da", "das", "pelo", "pela", "pelos", "pelas")
        and before not in _TELLING_BEFORE
        and after not in _TELLING_AFTER
    )


def _nos(place: _Place) -> bool:
    """em + os before a masculine plural; the pronoun before a verb."""
    previous, (following, then, *_) = place.before[0], place.after
    if place.token == "NOS" and previous in ("a", "da"):
        return False
    if place.name_follows or following in LISTS["plural-opener"]:
        return True
    if following in LISTS["modifier"]:
        return then.endswith("s") or then[:1].isdigit()
    if place.phrase_ends:
        return False
    if not following.endswith("s"):
        return (following, then) == ("cerca", "de") or not evidence.may_be_verb(following)
    verbs = evidence.verb_readings(following)
    if not verbs:
        return True
    nominals = evidence.masculine_readings(following, "Plur")
    if all(verb.feats.get("Person") == "2" for verb in verbs):
        if previous == "tu" or not nominals:
            return previous not in _BEFORE_A_VERB and evidence.commonness(verbs) < 5
        return previous not in _NEGATION or (
            evidence.commonness(nominals) > evidence.commonness(verbs)
        )
    if not nominals or previous in ("nós", "vós"):
        return False
    if following == "termos":
        return not (then.endswith("o") and evidence.has_form(then, "Part"))
    return evidence.commonness(nominals) > evidence.commonness(verbs)


def _consigo(place: _Place) -> bool:
    """com + si beside another verb; otherwise, `eu consigo`."""
    previous, following = place.before[0], place.after[0]
    if previous == "eu" or previous in _NEGATION or previous in _CLITIC - {"se"}:
        return False
    if _is_carrying(previous) or following in LISTS["reflexive"]:
        return True
    if evidence.has_form(following, "Inf") or following in _CLITIC:
        return False
    if _is_carrying(following) and following not in _NO_NOUN_PHRASE:
        return True
    if previous in _BEFORE_A_VERB or previous in ("e", "mas", "ou") or not previous.isalpha():
        return False
    return (
        any(map(_is_carrying, place.before[1:]))
        or previous in _CLITIC
        or not following.isalpha()
        or (evidence.is_verb(previous.partition("-")[0]) and following not in _ARTICLE)
    )


def _is_carrying(word: str) -> bool:
    readings = evidence.verb_readings(word.partition("-")[0]) if word[:1].isalpha() else []
    return any(reading.lemma in LISTS["carrying"] for reading in readings)


def _deste(place: _Place) -> bool:
    """de + este or esse, unless a subject or a pronoun, and no masculine noun, shows `dar`."""
    word, previous, following = place.token.lower(), place.before[0], place.after[0]
    if previous in ("tu", "vós") or previous in _CLITIC - {"se"}:
        return False
    number = "Plur" if word.endswith("s") else "Sing"
    leads_to_verb = previous in _BEFORE_A_VERB
    if not leads_to_verb and previous.isalpha() and previous not in ("e", "mas", "ou", "o", "a"):
        return word != "desse" or not _gives_after_noun(place)
    if following in _ARTICLE or (leads_to_verb and following in LISTS["given"]):
        return False
    if place.phrase_ends or following in _OF:
        return not leads_to_verb or word == "destes"
    if (
        not following.isalpha()
        or place.name_follows
        or evidence.masculine_readings(following, number)
    ):
        return True
    return not evidence.is_nominal(following) or word == "destes"


def _gives_after_noun(place: _Place) -> bool:
    """After a noun, only an object tells: `se o pai desse um passo`."""
    following = place.after[0]
    if following in ("um", "uma", "o", "os", "certo"):
        return True
    if place.name_follows or LISTS["conditional"].isdisjoint(place.before):
        return False
    if following in _ARTICLE or following in ("mais", "menos"):
        return True
    return evidence.is_nominal(following) and not evidence.masculine_readings(following, "Sing")


def _pelo(place: _Place) -> bool:
    """por + o, unless it is the noun: `o pelo`, `sem pelos`, `solta pelo.`"""
    previous, following = place.before[0], place.after[0]
    if place.name_follows or following in LISTS["after-por"] or following[:1].isdigit():
        return True
    if previous in _BEFORE_A_NOUN or place.phrase_ends:
        return False
    if previous in LISTS["having"]:
        number = "Plur" if place.token[-1] in "sS" else "Sing"
        adjective = any(r.upos == "ADJ" for r in evidence.masculine_readings(following, number))
        if adjective and (not place.after[1].isalpha() or place.after[1] in _NO_NOUN_PHRASE):
            return False
    return following not in _OF or evidence.has_form(previous, "Part")


def _pela(place: _Place) -> bool:
    """por + a, unless it is `pelar`: `pela-se por`, `que se pela.`"""
    return not (place.phrase_ends and place.before[0] in _CLITIC)


def _da(place: _Place) -> bool:
    """de + a, unless it is `dá` without its accent: `não da pra`, `me da medo`."""
    following = place.after[0]
    if place.before[0] in ("me", "te", "lhe"):
        return False
    return place.name_follows or following not in ("pra", "para", "pro", "um", "uma", "o", "certo")


def _pro(place: _Place) -> bool:
    """para + o, unless it is Latin, a product or `pró`."""
    product = (
        place.token[0].isupper() and place.before[0][:1].isalnum() and not place.token.isupper()
    )
    return not (product or place.phrase_ends or place.after[0] in LISTS["latin"])


def _mo(place: _Place) -> bool:
    """me + o, only where a pronoun goes: before a verb."""
    previous = place.before[0]
    expected = previous in _BEFORE_A_VERB or previous in ("de", "para", "sem", "por", "e")
    return place.token.islower() and expected and evidence.is_verb(place.after[0])


def _name(place: _Place) -> bool:
    """A contraction, unless it has a capital that the sentence does not explain: Dumas, Dali."""
    if not place.token.istitle():
        return True
    if place.before[0].isalpha():
        return False
    return place.token != "Dumas" or place.after[0].endswith("as")


def _foreign(place: _Place) -> bool:
    """An old contraction, unless it is part of a name: Piero della Francesca, a Nella."""
    return _name(place) and not place.name_follows


def _a_acute(place: _Place) -> bool:
    """`á` is a + a, unless no article can follow: `a letra á`, `tende á subir`."""
    following = place.after[0]
    if place.phrase_ends or place.before[0] in ("letra", "vogal"):
        return False
    return not (following.endswith("r") and _is_only_verb(following))


def _is_only_verb(word: str) -> bool:
    return evidence.is_verb(word) and not evidence.is_feminine(word)


def _as_acute(place: _Place) -> bool:
    """`ás` is a + as, unless it is the ace: `um ás`, `ás de copas`."""
    following, then = place.after[:2]
    if following in ("vezes", "escondidas", "claras", "pressas", "avessas", "direitas"):
        return True
    if place.before[0] in _BEFORE_A_NOUN or place.phrase_ends or then in LISTS["suit"]:
        return False
    # `um verdadeiro ás do volante`, but `semelhantes ás do pai`.
    return following not in _OF or place.before[1] not in ("um", "o")


def _num(place: _Place) -> bool:
    """em + um, unless it is chat for `não`: `eu num sei`."""
    following = place.after[0]
    if following == "gosto" or place.name_follows:
        return place.before[0] not in _SUBJECT
    if place.before[0] in _SUBJECT and evidence.is_finite_verb_only(following):
        return False
    return following not in LISTS["after-not"]


def _n_o(place: _Place) -> bool:
    """em + o, unless it is the pronoun after a nasal: `não n'o vi`."""
    return place.name_follows or place.before[0] not in ("não", "quem", "bem", "sem", "nem")


DOUBTFUL: dict[str, Callable[[_Place], bool]] = {
    form: rule
    for forms, rule in {
        "nos": _nos,
        "consigo": _consigo,
        "deste destes desse desses": _deste,
        "pelo pelos": _pelo,
        "pela pelas": _pela,
        "da das": _da,
        "pro pros": _pro,
        "mo ma mos": _mo,
        "dali dumas dantes dalli heide hade prum": _name,
        "della delle nella nelle": _foreign,
        "á": _a_acute,
        "ás": _as_acute,
        "num": _num,
        "n'o n'a n'os n'as n’o n’a n’os n’as": _n_o,
    }.items()
    for form in forms.split()
}
