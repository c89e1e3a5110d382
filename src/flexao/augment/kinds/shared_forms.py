"""Verbs that share forms: ser and ir (foi, fosse, for), ver and vir (vimos, vir, virmos)."""

from flexao.augment.clause import Clause, Node, Unsuitable, plain_word
from flexao.augment.conjugation import (
    FUTURE_SUBJUNCTIVE,
    INFINITIVE,
    PAST,
    PAST_SUBJUNCTIVE,
    PLUPERFECT,
    PRESENT,
    conjugate,
    draw,
    set_inflection,
)
from flexao.augment.kinds.moods import subordinate
from flexao.augment.kinds.persons import SHORT
from flexao.augment.pronouns import ELE, ELES, EU, NOS, TU, determiner, third_person
from flexao.augment.subjects import bare_verb, recast
from flexao.augment.treebank import Site, Treebank, is_action, is_personal, is_someone, is_thing
from flexao.augment.word_classes import word_class
from flexao.words import Features

_SER_AND_IR = {PAST: 70, FUTURE_SUBJUNCTIVE: 14, PAST_SUBJUNCTIVE: 12, PLUPERFECT: 4}
_TOWARDS = {"a": 12, "para": 6, "até": 1}


def _is_place(treebank: Treebank, site: Site) -> bool:
    if site.tree.relations[site.word] != "obl" and site.reading.upos == "PROPN":
        return False
    if site.reading.upos == "PROPN":
        return site.tree.preposition(site.word) == "em"
    return site.reading.lemma in word_class("places") and "Number=Sing" in site.reading.feats


def _complete(clause: Clause, phrase: Clause, relation: str, preposition: str = "") -> None:
    if preposition:
        phrase.words.insert(0, plain_word(preposition, "ADP", "case", phrase.root))
    clause.attach(phrase, relation)


def _is_motion(treebank: Treebank, site: Site) -> bool:
    moves = site.reading.lemma in word_class("moves") and site.verb is site.reading
    goals = [site.tree.preposition(goal.word) for goal in site.dependents("obl", "obj", "iobj")]
    plain = "ExtPos" not in site.reading.feats and not site.dependents("xcomp", "expl")
    return moves and plain and bool(goals) and goals[0] in _TOWARDS and is_personal(treebank, site)


def _going(treebank: Treebank, lemma: str) -> Clause:
    """A clause of motion: the treebank's own with this verb, or one around a place it names."""
    rng = treebank.rng
    manner = rng.random()
    if manner < 0.25:
        clause = treebank.clause(_is_motion, SHORT + 2)
        clause.root.lemma = lemma
        return clause
    place = treebank.noun_phrase(_is_place)
    clause = bare_verb(lemma, place.source)
    if manner < 0.4:
        adverb = rng.choice(("embora", "embora", "lá", "cedo", "ali", "depressa"))
        clause.words.append(plain_word(adverb, "ADV", "advmod", clause.root))
        if adverb == "embora" and rng.random() < 0.5:
            clause.insert_after(clause.root, ELE.pronoun("reflexive", "expl", clause.root))
        if adverb not in ("cedo", "depressa"):
            return clause
    elif manner < 0.5:
        _complete(clause, treebank.noun_phrase(is_someone), "obl", "com")
    bare = place.root.upos == "NOUN" and not place.dependents(place.root, "det")
    if bare and place.root.lemma != "casa":
        place.words.insert(0, determiner("o", place.root))
    _complete(clause, place, "obl", draw(rng, _TOWARDS))
    return clause


def _going_to_do(treebank: Treebank) -> Clause:
    """foi buscar: Bosque makes ir an auxiliary before any infinitive."""
    clause = treebank.clause(is_action, SHORT + 1)
    root = clause.root
    if root.lemma == "ir":
        raise Unsuitable
    clause.remove(*clause.dependents(root, "conj"))
    set_inflection(root, INFINITIVE, treebank.rng)
    clause.insert_before(root, Node("ir", "ir", "AUX", INFINITIVE, "aux", root))
    return clause


def _in_tense(treebank: Treebank, clause: Clause, tense: Features) -> Clause:
    if "Mood=Ind" not in tense:
        return subordinate(treebank, clause, tense)
    recast(treebank, clause, None, tense)
    return clause


def ir(treebank: Treebank) -> Clause:
    clause = _going_to_do(treebank) if treebank.rng.random() < 0.25 else _going(treebank, "ir")
    return _in_tense(treebank, clause, draw(treebank.rng, _SER_AND_IR))


def _is_being(treebank: Treebank, site: Site) -> bool:
    return (
        site.verb.lemma == "ser" and site.verb is not site.reading and is_personal(treebank, site)
    )


def _is_being_something(treebank: Treebank, site: Site) -> bool:
    nominal = any(subject.reading.upos == "NOUN" for subject in site.dependents("nsubj"))
    return nominal and site.verb.lemma == "ser" and bool(site.dependents("cop"))


def _being(treebank: Treebank) -> Clause:
    """ser with one of the treebank's adjectives, or a noun for a person."""
    rng = treebank.rng
    is_adjective = treebank.adjectives and rng.random() < 0.6
    site = (
        rng.choice(treebank.adjectives) if is_adjective else treebank.site(is_someone, nouns=True)
    )
    if not site.form.islower() or "ExtPos" in site.reading.feats:
        raise Unsuitable
    predicate = Node.of(site.form, site.reading, "root")
    words = [Node("ser", "ser", "AUX", INFINITIVE, "cop", predicate), predicate]
    if is_adjective and rng.random() < 0.45:
        adverb = rng.choice(("muito", "muito", "sempre", "tão", "bem", "bastante"))
        words.insert(1, plain_word(adverb, "ADV", "advmod", predicate))
    clause = Clause(words, predicate, site.tree.source)
    if rng.random() < 0.3:
        _complete(clause, treebank.noun_phrase(_is_place), "obl", "em")
    return clause


def ser(treebank: Treebank) -> Clause:
    rng = treebank.rng
    if (manner := rng.random()) < 0.8:
        clause = _being(treebank) if manner < 0.4 else treebank.clause(_is_being, SHORT + 1)
        return _in_tense(treebank, clause, draw(rng, _SER_AND_IR))
    clause = treebank.clause(_is_being_something)
    subject = clause.dependents(clause.root, "nsubj")[0]
    conjugate(clause, clause.root, third_person(subject.feats), PAST, rng)
    return clause


def ver_or_vir(treebank: Treebank) -> Clause:
    rng = treebank.rng
    if rng.random() < 0.5:
        clause = _going(treebank, "vir")
        tense = draw(rng, {INFINITIVE: 6, FUTURE_SUBJUNCTIVE: 2, PRESENT: 1, PAST: 1})
    else:
        seen = treebank.noun_phrase(rng.choice((is_someone, is_thing)))
        clause = bare_verb("ver", seen.source)
        _complete(clause, seen, "obj")
        tense = draw(rng, {FUTURE_SUBJUNCTIVE: 6, INFINITIVE: 1, PAST: 3})
    person = draw(rng, {NOS: 4, TU: 2, EU: 2, ELE: 1, ELES: 2})
    if "Mood=Ind" not in tense:
        return subordinate(treebank, clause, tense, person)
    recast(treebank, clause, person, tense)
    return clause
