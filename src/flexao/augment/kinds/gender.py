"""Words with one form for both genders, which take it from their determiner or subject."""

from random import Random

from flexao.augment.clause import Clause, Node
from flexao.augment.conjugation import INFINITIVE, conjugate, draw
from flexao.augment.kinds.persons import SHORT
from flexao.augment.pronouns import ELA, ELAS, ELE, ELES, Person, determiner
from flexao.augment.subjects import TENSES, recast
from flexao.augment.treebank import Treebank, is_action
from flexao.augment.word_classes import word_class
from flexao.words import Features

_REFERENTS = {ELA: 5, ELE: 3, ELAS: 2, ELES: 1}
_DETERMINERS = {"o": 6, "um": 3, "este": 1, "aquele": 1}


def _agreeing(rng: Random, upos: str, referent: Person) -> Node:
    name = "common_gender_nouns" if upos == "NOUN" else "common_gender_adjectives"
    form = lemma = rng.choice(word_class(name))
    if referent.number == "Plur":
        form = lemma[:-1] + "ns" if lemma.endswith("m") else lemma + "s"
    feats = Features.of({"Gender": referent.gender, "Number": referent.number})
    return Node(form, lemma, upos, feats)


def _noun_phrase(rng: Random, referent: Person, source: int) -> Clause:
    noun = _agreeing(rng, "NOUN", referent)
    words = [noun]
    if rng.random() < 0.5:
        adjective = _agreeing(rng, "ADJ", referent)
        adjective.head, adjective.relation = noun, "amod"
        before = adjective.lemma in ("grande", "jovem", "pobre") or rng.random() < 0.2
        words.insert(0 if before else 1, adjective)
    article = draw(rng, _DETERMINERS)
    if article == "o" and rng.random() < 0.3:
        words.insert(0, determiner(rng.choice(("meu", "teu", "nosso")), noun))
    return Clause([determiner(article, noun), *words], noun, source)


def common_gender(treebank: Treebank) -> Clause:
    clause, rng = treebank.clause(is_action, SHORT + 1), treebank.rng
    referent, role = draw(rng, _REFERENTS), rng.random()
    phrase = _noun_phrase(rng, referent, clause.source)
    if role < 0.25:
        predicate = _agreeing(rng, rng.choice(("NOUN", "ADJ")), referent)
        copula = Node("ser", "ser", "AUX", INFINITIVE, "cop", predicate)
        clause = Clause([copula, predicate], predicate, clause.source)
        if rng.random() < 0.6:
            pronoun = referent.pronoun("nominative", "nsubj", None)
            phrase = Clause([pronoun], pronoun, clause.source)
    elif role < 0.5:
        clause.remove(*clause.dependents(clause.root))
        clause.root.lemma = rng.choice(word_class("takes_person"))
        clause.attach(phrase, "obj")
        recast(treebank, clause)
        return clause
    clause.remove(*clause.dependents(clause.root, "nsubj"))
    conjugate(clause, clause.root, referent, draw(rng, TENSES), rng)
    clause.attach(phrase, "nsubj", first=True)
    return clause
