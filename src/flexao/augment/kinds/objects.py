"""Pronouns in the accusative, dative, reflexive and oblique."""

from flexao.augment.clause import Clause, Node, Unsuitable
from flexao.augment.conjugation import (
    IMPERFECT,
    INFINITIVE,
    PAST,
    PRESENT,
    conjugate,
    draw,
    set_inflection,
)
from flexao.augment.kinds.moods import as_order
from flexao.augment.kinds.persons import SHORT
from flexao.augment.pronouns import ELA, ELAS, ELE, ELES, EU, NOS, TU, VOCE, VOS, third_person
from flexao.augment.subjects import bare_verb, choose_person, recast
from flexao.augment.treebank import Site, Treebank, is_action, is_personal, is_thing
from flexao.augment.word_classes import word_class

_OBJECTS = {EU: 38, TU: 20, NOS: 22, VOS: 4, ELE: 6, ELA: 5, ELES: 3, ELAS: 2}
_SUBJECTS = {EU: 24, TU: 10, NOS: 9, ELE: 20, ELA: 20, VOCE: 4, ELES: 12}
_REFLEXIVE_SUBJECTS = {EU: 42, TU: 18, NOS: 24, VOS: 1, ELE: 5, ELA: 5, VOCE: 2, ELES: 3}
_OBLIQUES = {EU: 4, TU: 3, NOS: 6, VOS: 0.5, ELE: 3, ELA: 3, ELES: 2, ELAS: 1, VOCE: 2}
_MODALS = ("querer", "poder", "ir", "ir", "dever", "tentar")


def _with_verb(treebank: Treebank, name: str) -> Clause:
    """A verb of the named class, with the adverbials of one of the treebank's actions."""
    clause = treebank.clause(is_action)
    for word in clause.dependents(clause.root):
        preposition = clause.dependent(word, "case")
        setting = preposition and preposition.lemma in ("em", "durante", "sem", "após")
        if not (word.relation == "advmod" or (word.relation == "obl" and setting)):
            clause.remove(word)
    clause.root.lemma = treebank.rng.choice(word_class(name))
    return clause


def _finish(treebank: Treebank, clause: Clause, reflexive: bool = False) -> Clause:
    """Conjugate the clause: plainly, as an order, or as an infinitive under a modal verb."""
    rng, root = treebank.rng, clause.root
    manner = rng.random() if clause.verb() is root and root.upos == "VERB" else 1
    if manner < 0.1 and root.lemma not in word_class("stative"):
        return as_order(treebank, clause)
    if manner < 0.25:
        clause.remove(*clause.dependents(root, "conj", "nsubj"))
        set_inflection(root, INFINITIVE, rng)
        _put_under(clause, rng.choice(_MODALS))
    subject = choose_person(clause, rng, _REFLEXIVE_SUBJECTS if reflexive else _SUBJECTS)
    recast(treebank, clause, subject, dropped=0.55, adverbs=0.25)
    return clause


def _put_under(clause: Clause, lemma: str) -> None:
    verb, modal = clause.root, bare_verb(lemma, clause.source).root
    for word in clause.words[: clause.words.index(verb)]:
        if word.head is verb and not word.is_clitic and lemma != "ir":
            word.head = modal
    clause.insert_before(verb, modal)
    if lemma == "ir":
        modal.upos, modal.relation, modal.head = "AUX", "aux", verb
    else:
        verb.relation, verb.head, clause.root = "xcomp", modal, modal


def _add_clitic(treebank: Treebank, clause: Clause, case: str) -> None:
    person = ELE if case == "reflexive" else draw(treebank.rng, _OBJECTS)
    relation = {"accusative": "obj", "dative": "iobj", "reflexive": "expl"}[case]
    clause.insert_after(clause.root, person.pronoun(case, relation, clause.root))


def _has_human_object(treebank: Treebank, site: Site) -> bool:
    direct = [o for o in site.dependents("obj") if not o.dependents("case")]
    human = any(treebank.is_person(o.reading) and o.reading.case != "reflexive" for o in direct)
    # Bosque labels some recipients as objects.
    doubtful = ("ter", *word_class("gives"), *word_class("tells"), *word_class("takes_dative"))
    return human and site.reading.lemma not in doubtful and is_personal(treebank, site)


def accusative(treebank: Treebank) -> Clause:
    if treebank.rng.random() < 0.55:
        clause = _with_verb(treebank, "takes_person")
    else:
        clause = treebank.clause(_has_human_object, SHORT + 5)
        clause.remove(*clause.dependents(clause.root, "obj"))
    _add_clitic(treebank, clause, "accusative")
    return _finish(treebank, clause)


def _has_object(treebank: Treebank, site: Site) -> bool:
    return any(is_thing(treebank, thing) for thing in site.dependents("obj")) and is_action(
        treebank, site
    )


def third_person_object(treebank: Treebank) -> Clause:
    """o, a, os and as after every ending, with the verb shortened: fizemo-lo."""
    clause = treebank.clause(_has_object, SHORT + 5)
    thing = clause.dependents(clause.root, "obj")[0]
    clause.replace(thing, [third_person(thing.feats).pronoun("accusative", "obj", clause.root)])
    return _finish(treebank, clause, reflexive=True)


def _recipients(treebank: Treebank, site: Site) -> list[Site]:
    return [
        word
        for word in site.dependents("iobj", "obl")
        if word.reading.case == "dative"
        or (site.tree.preposition(word.word) == "a" and treebank.is_person(word.reading))
    ]


def _has_recipient(treebank: Treebank, site: Site) -> bool:
    moves = site.reading.lemma in word_class("moves")
    return bool(_recipients(treebank, site)) and not moves and is_personal(treebank, site)


def _passes_something(treebank: Treebank, site: Site) -> bool:
    things = [o for o in site.dependents("obj", "ccomp") if o.reading.case is None]
    passes = site.reading.lemma in word_class("gives") + word_class("tells")
    causative = site.dependents("xcomp") or site.reading.lemma in ("fazer", "deixar")
    return passes and bool(things) and not causative and is_personal(treebank, site)


def dative(treebank: Treebank) -> Clause:
    rng = treebank.rng
    manner = rng.random()
    if manner < 0.08:
        return _befalling(treebank)
    if manner < 0.22:
        clause = _with_verb(treebank, "takes_dative")
    elif manner < 0.55:
        thing = treebank.noun_phrase(is_thing)
        clause = bare_verb(rng.choice(word_class("gives") + word_class("tells")), thing.source)
        clause.attach(thing, "obj")
    else:
        clause = treebank.clause(_has_recipient if manner < 0.75 else _passes_something)
        for word in clause.dependents(clause.root, "iobj", "obl"):
            preposition = clause.dependent(word, "case")
            if word.is_clitic or (preposition and preposition.lemma in ("a", "para")):
                clause.remove(word)
    _add_clitic(treebank, clause, "dative")
    return _finish(treebank, clause)


def _befalling(treebank: Treebank) -> Clause:
    """falta-me tempo: the thing is the subject."""
    thing, rng = treebank.noun_phrase(is_thing), treebank.rng
    clause = bare_verb(rng.choice(word_class("befalls")), thing.source)
    tense = rng.choice((PRESENT, PAST, IMPERFECT))
    conjugate(clause, clause.root, third_person(thing.root.feats), tense, rng)
    _add_clitic(treebank, clause, "dative")
    clause.attach(thing, "nsubj", first=rng.random() < 0.4)
    return clause


def _is_reflexive(treebank: Treebank, site: Site) -> bool:
    marked = any(word.reading.case == "reflexive" for word in site.dependents("expl", "obj"))
    return marked and is_personal(treebank, site)


def reflexive(treebank: Treebank) -> Clause:
    if treebank.rng.random() < 0.55:
        clause = treebank.clause(_is_reflexive)
    else:
        clause = _with_verb(
            treebank, treebank.rng.choice(("reflexive", "reflexive", "takes_person"))
        )
        _add_clitic(treebank, clause, "reflexive")
    return _finish(treebank, clause, reflexive=True)


def _has_person_after_preposition(treebank: Treebank, site: Site) -> bool:
    return is_personal(treebank, site) and any(
        treebank.is_person(word.reading) and site.tree.preposition(word.word) not in (None, "como")
        for word in site.dependents("obl", "obj", "iobj")
    )


def oblique(treebank: Treebank) -> Clause:
    clause = treebank.clause(_has_person_after_preposition, SHORT + 5)
    for word in clause.dependents(clause.root, "obl", "obj", "iobj"):
        prepositions: list[Node] = clause.dependents(word, "case")
        if len(prepositions) == 1 and treebank.is_person(word.reading):
            pronoun = draw(treebank.rng, _OBLIQUES).pronoun("oblique", word.relation, clause.root)
            kept = clause.phrase(prepositions[0])
            prepositions[0].head = pronoun
            start = clause.words.index(kept[0])
            clause.words.insert(start + len(kept), pronoun)
            clause.remove(word)
            recast(treebank, clause)
            return clause
    raise Unsuitable
