"""Imperatives, subjunctives and infinitives."""

from flexao.augment.clause import Clause, Node, Unsuitable, plain_word, punctuation
from flexao.augment.conjugation import (
    CONDITIONAL,
    FUTURE,
    FUTURE_SUBJUNCTIVE,
    IMPERATIVE,
    IMPERFECT,
    INFINITIVE,
    PAST,
    PAST_SUBJUNCTIVE,
    PRESENT,
    PRESENT_SUBJUNCTIVE,
    conjugate,
    draw,
    in_person,
    set_inflection,
    spellings,
)
from flexao.augment.kinds.persons import SHORT
from flexao.augment.pronouns import ELA, ELE, ELES, EU, NOS, TU, VOCE, VOCES, Person
from flexao.augment.subjects import add_adverb, bare_verb, choose_person, recast
from flexao.augment.treebank import Site, Treebank, is_action, is_personal
from flexao.augment.word_classes import word_class
from flexao.words import Features

_PERSONS = {EU: 20, TU: 14, NOS: 22, ELE: 10, ELA: 10, VOCE: 8, ELES: 10, VOCES: 4}
_INTRODUCERS = {
    FUTURE_SUBJUNCTIVE: {"se": 10, "quando": 9, "assim que": 2, "logo que": 1, "enquanto": 1},
    PAST_SUBJUNCTIVE: {"se": 8, "embora": 1, "caso": 1},
    PRESENT_SUBJUNCTIVE: {"embora": 1, "caso": 1},
    INFINITIVE: {"para": 10, "sem": 2, "por": 2, "até": 1, "antes de": 3, "depois de": 3},
    PAST: {"quando": 1},
    IMPERFECT: {"quando": 2, "enquanto": 1},
}
_MAIN_TENSES = {
    FUTURE_SUBJUNCTIVE: {PRESENT: 5, FUTURE: 2, IMPERATIVE: 3},
    PAST_SUBJUNCTIVE: {CONDITIONAL: 3, IMPERFECT: 2},
    PRESENT_SUBJUNCTIVE: {PRESENT: 3, FUTURE: 1},
    INFINITIVE: {PAST: 5, PRESENT: 3, IMPERFECT: 1, IMPERATIVE: 1},
    PAST: {PAST: 1, IMPERFECT: 1},
    IMPERFECT: {IMPERFECT: 2, PAST: 1},
}


def give_order(treebank: Treebank, clause: Clause) -> Person:
    rng, root = treebank.rng, clause.root
    clause.remove(*clause.dependents(root, "nsubj", "conj"))
    clause.remove(*(w for w in clause.words[: clause.words.index(root)] if w.upos == "ADV"))
    addressee = choose_person(clause, rng, {TU: 9, VOCE: 8, VOCES: 3})
    if any(w.feats.get("Person") == "2" and w.case != "reflexive" for w in clause.dependents(root)):
        raise Unsuitable
    negative = rng.random() < 0.25
    conjugate(clause, root, addressee, PRESENT_SUBJUNCTIVE if negative else IMPERATIVE, rng)
    if negative:
        root.feats = in_person(IMPERATIVE, addressee)
        add_adverb(clause, rng.choice(("não", "não", "não", "nunca")))
    return addressee


def as_order(treebank: Treebank, clause: Clause) -> Clause:
    rng = treebank.rng
    give_order(treebank, clause)
    verb = clause.root
    # fecha a porta could be a statement, so it usually gets a sign of being an order.
    like_present = verb.form in spellings(verb.lemma, in_person(PRESENT, ELE))
    sign = rng.random() * (1 if like_present else 2)
    if sign < 0.45:
        clause.ending = "!"
    elif sign < 0.7:
        favour = plain_word("favor", "NOUN", "obl", verb, "Gender=Masc|Number=Sing")
        please, comma = [plain_word("por", "ADP", "case", favour), favour], punctuation(",", favour)
        orders = [*please, comma, *clause.words], [*clause.words, comma, *please]
        clause.words = rng.choice(orders)
    return clause


def imperative(treebank: Treebank) -> Clause:
    clause = treebank.clause(is_action, SHORT + 2)
    if len(clause.words) < 3:
        raise Unsuitable
    return as_order(treebank, clause)


def _introducer(words: str, head: Node, opens_sentence: bool) -> list[Node]:
    first, _, second = words.partition(" ")
    if not second:
        # Bosque mostly has quando as a conjunction at the start, and as an adverb further on.
        is_adverb = first == "enquanto" or (first == "quando" and not opens_sentence)
        upos, relation = ("ADV", "advmod") if is_adverb else ("SCONJ", "mark")
        return [plain_word(first, upos, relation, head)]
    if second == "que":
        return [plain_word(first, "ADV", "advmod", head), plain_word("que", "SCONJ", "mark", head)]
    adverb = plain_word(first, "ADV", "mark", head, "ExtPos=SCONJ")
    return [adverb, plain_word(second, "ADP", "fixed", adverb)]


def subordinate(
    treebank: Treebank, clause: Clause, tense: Features, person: Person | None = None
) -> Clause:
    """A main clause around `clause`, which follows a word that calls for `tense`."""
    rng = treebank.rng
    person = person or choose_person(clause, rng, _PERSONS)
    clause.remove(*clause.dependents(clause.root, "conj"))
    recast(treebank, clause, person, tense, dropped=0.7, adverbs=0.08)
    main = treebank.clause(is_action, SHORT - 1)
    main_tense = draw(rng, _MAIN_TENSES[tense])
    bare = not clause.dependents(clause.root, "nsubj")
    # With no subject of its own, a singular form is read as sharing the main clause's.
    shared = person if bare and person.number == "Sing" and person != TU else None
    if main_tense == IMPERATIVE:
        if give_order(treebank, main) != VOCE and shared:
            raise Unsuitable
    else:
        recast(treebank, main, shared, main_tense, dropped=0.7)
    if tense == INFINITIVE and shared:
        set_inflection(clause.verb(), INFINITIVE, rng)
    introducer = draw(rng, _INTRODUCERS[tense])
    first = rng.random() < (0.3 if tense == INFINITIVE else 0.6)
    clause.words[:0] = _introducer(introducer, clause.root, first)
    if first:
        clause.words.append(punctuation(",", clause.root))
    main.attach(clause, "advcl", first)
    main.source = clause.source
    return main


def _is_irregular(treebank: Treebank, site: Site) -> bool:
    lemma = site.verb.lemma
    regular = lemma in spellings(lemma, in_person(FUTURE_SUBJUNCTIVE, ELE))
    return not regular and is_personal(treebank, site)


def future_subjunctive(treebank: Treebank) -> Clause:
    test = _is_irregular if treebank.rng.random() < 0.3 else is_action
    return subordinate(treebank, treebank.clause(test, SHORT), FUTURE_SUBJUNCTIVE)


def infinitive(treebank: Treebank) -> Clause:
    test = _is_irregular if treebank.rng.random() < 0.15 else is_action
    return subordinate(treebank, treebank.clause(test, SHORT), INFINITIVE)


def other_subordinate(treebank: Treebank) -> Clause:
    tense = draw(treebank.rng, {PAST_SUBJUNCTIVE: 5, PRESENT_SUBJUNCTIVE: 1, PAST: 2, IMPERFECT: 2})
    return subordinate(treebank, treebank.clause(is_personal, SHORT), tense)


def complement(treebank: Treebank) -> Clause:
    """A clause after que, in the mood and tense that the main verb calls for."""
    clause, rng = treebank.clause(is_personal, SHORT), treebank.rng
    wish, past = rng.random() < 0.55, rng.random() < 0.5
    main = bare_verb(rng.choice(word_class("wishes" if wish else "believes")), clause.source)
    main_tense = rng.choice((PAST, IMPERFECT)) if past else PRESENT
    wisher = recast(treebank, main, None, main_tense, dropped=0.6)
    if wish:
        tense = PAST_SUBJUNCTIVE if past else PRESENT_SUBJUNCTIVE
    else:
        tense = draw(rng, {IMPERFECT: 3, CONDITIONAL: 1} if past else {PRESENT: 1, PAST: 1})
    subject = recast(treebank, clause, None, tense)
    bare = not clause.dependents(clause.root, "nsubj")
    if (wish and subject == wisher) or (not wish and bare and wisher == EU and subject.gender):
        raise Unsuitable
    clause.words.insert(0, plain_word("que", "SCONJ", "mark", clause.root))
    main.attach(clause, "ccomp")
    return main
