"""A treebank's clauses and noun phrases, indexed by what can be made of them."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

from flexao.augment.clause import Clause, Unsuitable
from flexao.augment.cutting import Tree
from flexao.augment.word_classes import word_class
from flexao.lexicon.verbs import verb_zipf
from flexao.words import VERBS, Reading, Sentence

_LONGEST_CLAUSE = 11
_LONGEST_PHRASE = 4
_AGENT_ENDINGS = ("ista", "dor", "tor", "ora", "eiro", "nte", "ário")


class Site(NamedTuple):
    """A word in its tree."""

    tree: Tree
    word: int

    @property
    def form(self) -> str:
        return self.tree.forms[self.word]

    @property
    def reading(self) -> Reading:
        return self.tree.readings[self.word]

    @property
    def verb(self) -> Reading:
        return self.tree.readings[self.tree.verb(self.word)]

    def dependents(self, *relations: str) -> list["Site"]:
        return [Site(self.tree, word) for word in self.tree.dependents(self.word, *relations)]


Test = Callable[["Treebank", Site], bool]


class Treebank:
    def __init__(self, sentences: Sequence[Sentence], rng: Random) -> None:
        self.rng = rng
        trees = [Tree(s, index) for index, s in enumerate(sentences) if Tree.is_in(s)]
        self._nouns: list[Site] = []
        self.adjectives: list[Site] = []
        self._predicates: list[Site] = []
        for tree in trees:
            for word, reading in enumerate(tree.readings):
                if reading.upos in ("NOUN", "PROPN"):
                    self._nouns.append(Site(tree, word))
                elif reading.upos == "ADJ" and "NumType" not in reading.feats:
                    self.adjectives.append(Site(tree, word))
                if tree.children[word] and _heads_clause(Site(tree, word)):
                    self._predicates.append(Site(tree, word))
        self._people = self._find_people()
        self.nominal_forms = {site.form for site in self._nouns + self.adjectives}
        self._pools: dict[Test, tuple[list[Site], list[float]]] = {}

    def _find_people(self) -> set[str]:
        """Nouns and names for those who act as people do: the treebank has them speak."""
        speech = {*word_class("quotes"), *word_class("believes"), *word_class("wishes"), "afirmar"}
        speakers = Counter(
            subject.reading[:2]
            for site in self._predicates
            if site.reading.lemma in speech
            for subject in site.dependents("nsubj")
            if subject.reading.upos in ("NOUN", "PROPN")
        )
        people = {
            lemma
            for (lemma, upos), count in speakers.items()
            if upos == "PROPN" or count > 2 or lemma.endswith(_AGENT_ENDINGS)
        }
        return people | {*word_class("people"), *word_class("common_gender_nouns")}

    def is_person(self, word: Reading) -> bool:
        return word.lemma in self._people or (word.case is not None and word.lemma != "se")

    def site(self, test: Test, nouns: bool = False) -> Site:
        """A random predicate, or noun, that passes `test`. Rare lemmas are favoured."""
        if test not in self._pools:
            sites = [s for s in (self._nouns if nouns else self._predicates) if test(self, s)]
            self._pools[test] = sites, _flattened_weights(sites)
        sites, weights = self._pools[test]
        if not sites:
            raise Unsuitable
        return self.rng.choices(sites, cum_weights=weights)[0]

    def clause(self, test: Test, limit: int = _LONGEST_CLAUSE) -> Clause:
        site = self.site(test)
        return site.tree.cut(site.word, self.rng, limit)

    def noun_phrase(self, test: Test) -> Clause:
        """Without the preposition or the clause that it had."""
        tree, word = self.site(test, nouns=True)
        phrase = tree.cut(word, self.rng, _LONGEST_PHRASE + 1)
        phrase.remove(*phrase.dependents(phrase.root, "case", "conj"))
        if phrase.dependents(phrase.root, "cop", "nsubj", "advmod"):
            raise Unsuitable
        return phrase


def _flattened_weights(sites: Sequence[Site]) -> list[float]:
    counts = Counter(site.reading.lemma for site in sites)
    return list(accumulate(counts[site.reading.lemma] ** -0.25 for site in sites))


def _heads_clause(site: Site) -> bool:
    """Whether the word is a finite predicate that can stand alone, given a subject."""
    verb = site.verb
    if verb.upos not in VERBS or "VerbForm=Fin" not in verb.feats or "Typo" in verb.feats:
        return False
    tree, word = site
    if site.reading[:2] == ("ser", "VERB"):  # clefts: foi ele que ...
        return False
    if word < tree.verb(word) or tree.relations[word] in ("fixed", "flat", "discourse"):
        return False
    inside = [word]
    for member in inside:
        inside += tree.dependents(member, "obj", "iobj", "obl", "advmod", "xcomp", "det")
    if any(tree.readings[i].feats.get("PronType") in ("Rel", "Int") for i in inside):
        return False
    complements = tree.dependents(word, "obj", "iobj", "xcomp", "ccomp")
    if any(other < word and tree.readings[other].case is None for other in complements):
        return False
    if any("VerbForm=Fin" in verb.reading.feats for verb in site.dependents("xcomp")):
        return False
    completed = complements or tree.dependents(word, "obl", "expl", "cop", "advmod")
    if not completed and tree.relations[word] != "root":
        return False
    # A relative clause that has a subject lacks something else, which its antecedent supplies.
    if tree.relations[word] == "acl":
        return any("PronType=Rel" in s.reading.feats for s in site.dependents("nsubj"))
    return True


def is_personal(treebank: Treebank, site: Site) -> bool:
    """Whether a person could be the clause's subject."""
    if site.reading.lemma in word_class("impersonal") or site.dependents("csubj"):
        return False
    if not verb_zipf(site.verb.lemma):
        return False
    subjects = [subject.reading for subject in site.dependents("nsubj")]
    if not subjects:
        no_se = not site.dependents("expl")
        return site.verb.feats.get("Person") == "1" or (site.verb is site.reading and no_se)
    if len(subjects) > 1:
        return False
    if "PronType=Rel" in subjects[0].feats:
        return treebank.is_person(site.tree.readings[site.tree.heads[site.word]])
    said_of_person = site.verb is site.reading or treebank.is_person(site.reading)
    return treebank.is_person(subjects[0]) or (subjects[0].upos == "PROPN" and said_of_person)


def is_action(treebank: Treebank, site: Site) -> bool:
    """A simple verb, for something that a person chooses to do."""
    simple = site.verb is site.reading and site.reading.upos == "VERB"
    stative = site.reading.lemma in word_class("stative") or "ExtPos" in site.reading.feats
    return simple and not stative and not site.dependents("ccomp") and is_personal(treebank, site)


def is_someone(treebank: Treebank, site: Site) -> bool:
    """A noun phrase that names a person."""
    determined = site.reading.upos == "PROPN" or bool(site.dependents("det"))
    whole = site.tree.relations[site.word] in ("nsubj", "obj", "obl")
    return (
        whole and determined and "Gender" in site.reading.feats and treebank.is_person(site.reading)
    )


def is_thing(treebank: Treebank, site: Site) -> bool:
    """A direct object that is not a person."""
    is_object = site.tree.relations[site.word] == "obj" and bool(site.dependents("det"))
    return is_object and site.reading.upos == "NOUN" and not treebank.is_person(site.reading)
