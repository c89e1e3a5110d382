"""Re-inflecting a clause: its verb, and all that follows the verb's person."""

from collections.abc import Mapping
from functools import lru_cache
from random import Random
from typing import TypeVar

from flexao.augment.clause import Clause, Node, Unsuitable
from flexao.augment.pronouns import EU, NOS, TU, Person, determiner
from flexao.augment.word_classes import word_class
from flexao.lexicon.verbs import inflect
from flexao.words import Features

PRESENT = Features("Mood=Ind|Tense=Pres|VerbForm=Fin")
PAST = Features("Mood=Ind|Tense=Past|VerbForm=Fin")
IMPERFECT = Features("Mood=Ind|Tense=Imp|VerbForm=Fin")
PLUPERFECT = Features("Mood=Ind|Tense=Pqp|VerbForm=Fin")
FUTURE = Features("Mood=Ind|Tense=Fut|VerbForm=Fin")
CONDITIONAL = Features("Mood=Cnd|VerbForm=Fin")
PRESENT_SUBJUNCTIVE = Features("Mood=Sub|Tense=Pres|VerbForm=Fin")
PAST_SUBJUNCTIVE = Features("Mood=Sub|Tense=Imp|VerbForm=Fin")
FUTURE_SUBJUNCTIVE = Features("Mood=Sub|Tense=Fut|VerbForm=Fin")
IMPERATIVE = Features("Mood=Imp|VerbForm=Fin")
INFINITIVE = Features("VerbForm=Inf")

_POSSESSIVES = {EU: "meu", TU: "teu", NOS: "nosso"}
T = TypeVar("T")


def draw(rng: Random, weights: Mapping[T, float]) -> T:
    if not weights:
        raise Unsuitable
    return rng.choices(list(weights), list(weights.values()))[0]


@lru_cache(maxsize=1024)
def in_person(tense: Features, person: Person) -> Features:
    return tense.updated(Person=person.person, Number=person.number)


@lru_cache(maxsize=65536)
def spellings(lemma: str, feats: Features, before: str | None = None) -> tuple[str, ...]:
    return tuple(inflect(lemma, feats.updated(ExtPos=None, Voice=None), before))


def set_inflection(verb: Node, feats: Features, rng: Random) -> None:
    forms = spellings(verb.lemma, feats)
    if not forms:
        raise Unsuitable
    # falámos and falamos are both everyday spellings; other variants are rare.
    both_common = "Number=Plur|Person=1|Tense=Past" in feats
    verb.form = rng.choice(forms) if both_common else forms[0]
    role = verb.feats.get("ExtPos")
    verb.feats = feats.updated(ExtPos=role) if role else feats


def tense_of(verb: Node) -> Features:
    """A finite verb's mood and tense. Bosque gives -ram forms no tense: they pass for past."""
    tense = verb.feats.updated(Person=None, Number=None, ExtPos=None, Voice=None, Gender=None)
    return PAST if tense == "Mood=Ind|VerbForm=Fin" else tense


def shows_person(verb: Node) -> bool:
    """Whether the form alone tells its person: tenho does, tinha does not."""
    if verb.feats.get("Number") == "Plur" or verb.feats.get("Person") == "2":
        return True
    other = "3" if verb.feats.get("Person") == "1" else "1"
    return verb.form not in spellings(verb.lemma, verb.feats.updated(Person=other))


def shows_tense(verb: Node) -> bool:
    """False for a past that is spelt as the present: comemos."""
    if verb.feats.get("Tense") != "Past":
        return True
    return verb.form not in spellings(verb.lemma, verb.feats.updated(Tense="Pres"))


def sharing_subject(clause: Clause, predicate: Node) -> list[Node]:
    """The predicate, and those under it that have no subject but its own."""
    chain = [predicate]
    for member in chain:
        has_object = any(word.case != "reflexive" for word in clause.dependents(member, "obj"))
        for word in clause.dependents(member, "xcomp", "conj", "advcl"):
            controlled_by_object = has_object and word.relation == "xcomp"
            if not controlled_by_object and not clause.dependents(word, "nsubj"):
                chain.append(word)
    return chain


def can_be_subject(clause: Clause, predicate: Node, person: Person) -> bool:
    """Whether adjectives and participles would still agree, and no object turn reflexive."""
    for member in sharing_subject(clause, predicate):
        perfect = any(aux.lemma in ("ter", "haver") for aux in clause.dependents(member, "aux"))
        linked = any(w.lemma in ("ser", "estar") for w in clause.dependents(member, "aux", "cop"))
        agrees = "Person" not in member.feats and (linked or not perfect)
        if agrees and not clause.dependents(member, "case"):
            if member.feats.get("Number", person.number) != person.number:
                return False
            if person.gender and member.feats.get("Gender", person.gender) != person.gender:
                return False
        for word in clause.dependents(member):
            is_object = word.case in ("accusative", "dative", "oblique")
            if is_object and word.feats.get("Person") == person.person != "3":
                return False
    return True


def conjugate(
    clause: Clause, predicate: Node, person: Person, tense: Features, rng: Random
) -> None:
    """Set person and tense; coordinated verbs, reflexives and possessives follow."""
    if not can_be_subject(clause, predicate, person) or not _allows(clause, predicate, tense):
        raise Unsuitable
    if tense == PLUPERFECT and person.number == "Plur":
        raise Unsuitable  # falaram would be read as past
    if tense != tense_of(clause.verb(predicate)):
        dated = word_class("dated_adverbs")
        clause.remove(*(word for word in clause.dependents(predicate) if word.lemma in dated))
    for member in sharing_subject(clause, predicate):
        verb = clause.verb(member)
        if member is predicate or verb.is_finite:
            set_inflection(verb, in_person(tense, person), rng)
        elif "VerbForm=Inf" in verb.feats and "Person" in verb.feats:
            set_inflection(verb, INFINITIVE, rng)
        for word in clause.dependents(member):
            if word.case == "reflexive" and not word.relation.startswith("nsubj"):
                clause.replace(word, [person.pronoun("reflexive", word.relation, member)])
    if person in _POSSESSIVES:
        for word in clause.phrase(predicate):
            if word.lemma == "seu" and word.upos == "DET" and word.head:
                clause.replace(word, [determiner(_POSSESSIVES[person], word.head)])


def _allows(clause: Clause, predicate: Node, tense: Features) -> bool:
    """Compound tenses have gaps: there is no teve falado."""
    verb = clause.verb(predicate)
    perfect = verb.relation == "aux" and verb.lemma in ("ter", "haver")
    return not (perfect and tense in (PAST, PLUPERFECT, IMPERATIVE))
