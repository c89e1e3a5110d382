"""The personal pronouns and articles, labelled as Bosque labels them."""

from typing import NamedTuple

from flexao.augment.clause import Node
from flexao.words import Features


class Person(NamedTuple):
    nominative: str
    accusative: str
    dative: str
    oblique: str
    reflexive: str
    person: str
    number: str
    gender: str | None = None

    def pronoun(self, case: str, relation: str, head: Node | None) -> Node:
        form: str = getattr(self, case)
        marked = {"nominative": "Nom", "oblique": None, "dative": "Dat"}.get(case, "Acc")
        feats = {"Case": marked, "Gender": self.gender, "Number": self.number}
        feats |= {"Person": self.person, "PronType": "Prs"}
        lemma = "se" if form == "se" else "você" if form == "vocês" else self.nominative
        return Node(form, lemma, "PRON", Features.of(feats), relation, head, case)


EU = Person("eu", "me", "me", "mim", "me", "1", "Sing")
TU = Person("tu", "te", "te", "ti", "te", "2", "Sing")
NOS = Person("nós", "nos", "nos", "nós", "nos", "1", "Plur")
VOS = Person("vós", "vos", "vos", "vós", "vos", "2", "Plur")
ELE = Person("ele", "o", "lhe", "ele", "se", "3", "Sing", "Masc")
ELA = Person("ela", "a", "lhe", "ela", "se", "3", "Sing", "Fem")
ELES = Person("eles", "os", "lhes", "eles", "se", "3", "Plur", "Masc")
ELAS = Person("elas", "as", "lhes", "elas", "se", "3", "Plur", "Fem")
VOCE = Person("você", "", "", "você", "se", "3", "Sing")
VOCES = Person("vocês", "", "", "vocês", "se", "3", "Plur")


def third_person(feats: Features) -> Person:
    """The pronoun that stands for a noun."""
    feminine = feats.get("Gender") == "Fem"
    if feats.get("Number") == "Plur":
        return ELAS if feminine else ELES
    return ELA if feminine else ELE


_DETERMINERS = {
    "o": ("o a os as", "Definite=Def|PronType=Art"),
    "um": ("um uma uns umas", "Definite=Ind|PronType=Art"),
    "este": ("este esta estes estas", "PronType=Dem"),
    "aquele": ("aquele aquela aqueles aquelas", "PronType=Dem"),
    "todo": ("todo toda todos todas", "PronType=Tot"),
    "meu": ("meu minha meus minhas", "PronType=Prs"),
    "teu": ("teu tua teus tuas", "PronType=Prs"),
    "nosso": ("nosso nossa nossos nossas", "PronType=Prs"),
}


def determiner(lemma: str, noun: Node) -> Node:
    forms, feats = _DETERMINERS[lemma]
    gender, number = noun.feats.get("Gender") or "Masc", noun.feats.get("Number") or "Sing"
    form = forms.split()[(gender == "Fem") + 2 * (number == "Plur")]
    agreeing = Features(feats).updated(Gender=gender, Number=number)
    return Node(form, lemma, "DET", agreeing, "det", noun)
