"""Giving a clause another subject, or none, and a tense that a reader can still tell."""

from collections.abc import Mapping
from random import Random

from flexao.augment import conjugation as tenses
from flexao.augment.clause import Clause, Node, Unsuitable, plain_word
from flexao.augment.conjugation import (
    can_be_subject,
    conjugate,
    draw,
    in_person,
    shows_person,
    shows_tense,
)
from flexao.augment.pronouns import (
    ELA,
    ELAS,
    ELE,
    ELES,
    EU,
    NOS,
    TU,
    VOCE,
    VOCES,
    VOS,
    Person,
    third_person,
)
from flexao.augment.time_phrases import add_time
from flexao.augment.treebank import Treebank, is_someone
from flexao.words import Features

PERSONS = {EU: 36, TU: 10, NOS: 14, VOS: 0.5, ELE: 13, ELA: 13, VOCE: 5, ELES: 5, ELAS: 2, VOCES: 2}
TENSES = {
    tenses.PRESENT: 24,
    tenses.PAST: 32,
    tenses.IMPERFECT: 28,
    tenses.CONDITIONAL: 7,
    tenses.FUTURE: 6,
    tenses.PLUPERFECT: 3,
}
_BEFORE_THE_VERB = ("já", "nunca", "ainda", "também", "sempre", "só", "não", "não", "não")


def choose_person(clause: Clause, rng: Random, among: Mapping[Person, float] = PERSONS) -> Person:
    for _ in range(6):
        person = draw(rng, among)
        if can_be_subject(clause, clause.root, person):
            return person
    raise Unsuitable


def recast(
    treebank: Treebank,
    clause: Clause,
    person: Person | None = None,
    tense: Features | None = None,
    dropped: float = 0.4,
    adverbs: float = 0.15,
) -> Person:
    """Give a clause a new person and tense, chosen at random unless given.

    The subject is left out with chance `dropped`, but only where a clue to the person remains.
    """
    rng, root = treebank.rng, clause.root
    person = person or choose_person(clause, rng)
    clause.remove(*clause.dependents(root, "nsubj"))
    conjugate(clause, root, person, tense or draw(rng, TENSES), rng)
    verb = clause.verb()
    if rng.random() < adverbs and not clause.dependents(root, "advmod"):
        add_adverb(clause, rng.choice(_BEFORE_THE_VERB))
    reflexive = any(word.case == "reflexive" for word in clause.dependents(root))
    if person.person == "3":
        # News has plenty without a subject, and a bare fecha a porta is more often an order.
        dropped = 0 if verb.feats == in_person(tenses.PRESENT, ELE) else dropped / 2
    elif not shows_person(verb) and not reflexive:
        dropped = 0
    if rng.random() >= dropped:
        clause.words[:0] = subject_words(treebank, person, root)
    if not shows_tense(verb):
        add_time(treebank, clause, past=True)
    return person


def add_adverb(clause: Clause, form: str) -> None:
    feats = "Polarity=Neg" if form == "não" else ""
    clause.words.insert(0, plain_word(form, "ADV", "advmod", clause.root, feats))


def subject_words(treebank: Treebank, person: Person, predicate: Node) -> list[Node]:
    """A pronoun or, for a third person, sometimes a noun phrase."""
    if person.gender and treebank.rng.random() < 0.4:
        for _ in range(4):
            try:
                phrase = treebank.noun_phrase(is_someone)
            except Unsuitable:
                continue
            if third_person(phrase.root.feats) == person:
                phrase.root.head, phrase.root.relation = predicate, "nsubj"
                return phrase.words
    return [person.pronoun("nominative", "nsubj", predicate)]


def invert(clause: Clause) -> None:
    """Move the subject behind the verb: disse eu."""
    if subject := clause.dependent(clause.root, "nsubj"):
        words = clause.phrase(subject)
        clause.remove(subject)
        clause.insert_after(clause.verb(), *words)


def bare_verb(lemma: str, source: int) -> Clause:
    """A clause of one verb, yet to be conjugated."""
    verb = Node(lemma, lemma, "VERB", tenses.INFINITIVE)
    return Clause([verb], verb, source)
