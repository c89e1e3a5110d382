"""A dependency tree, seen as a lexicon-grammar sees it: complements, prepositions and classes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.tables import numbered_lines
from flexao.words import Features, Sentence

DATA = Path(__file__).with_name("data")
CLASSES = (
    "Hum", "nHum", "Nloc", "Ntime", "Nquant", "Npl",
    "QueF", "QueFconj", "Vinf", "Vger", "o-facto-de-Vinf", "Adj",
)  # fmt: skip
_CLAUSES = {"Inf": "Vinf", "Ger": "Vger", "Fin": "QueF", "Part": "Adj"}
_PERSONS = {"quem", "alguém", "ninguém"}
_THINGS_OR_PERSONS = {"que", "qual", "se", "o", "a", "os", "as", "lo", "la", "los", "las"}
_REFLEXIVES = {"me": ("1", "Sing"), "te": ("2", "Sing"), "nos": ("1", "Plur"), "vos": ("2", "Plur")}


@cache
def _listed(file: str) -> dict[str, str]:
    rows = (line.split(":", 1) for _, line in numbered_lines(DATA / file))
    return {lemma: name for name, lemmas in rows for lemma in lemmas.split()}


def noun_class(lemma: str) -> str | None:
    classes = _listed("noun-classes.txt")
    spellings = (lemma, *(f"-{lemma[-size:]}" for size in (4, 5, 6)))
    return next((classes[spelling] for spelling in spellings if spelling in classes), None)


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """A word in its tree. Form and lemma are in lower case."""

    index: int
    form: str
    lemma: str
    upos: str
    feats: Features
    deprel: str = "_"
    head: Node | None = None
    children: list[Node] = field(default_factory=list)

    @property
    def relation(self) -> str:
        """Without its subtype."""
        return self.deprel.partition(":")[0]

    def dependents(self, *relations: str) -> list[Node]:
        return [child for child in self.children if child.relation in relations]

    @property
    def preposition(self) -> str:
        """What introduces it, as a table writes it: `0` for nothing, `a` for a dative pronoun."""
        for marker in self.dependents("case", "mark"):
            if marker.relation == "case" or marker.lemma in ("a", "de", "em", "para", "por", "com"):
                return " ".join(word.form for word in (marker, *marker.dependents("fixed")))
        return "a" if self.relation == "iobj" else "0"

    @property
    def group(self) -> str | None:
        return _listed("word-groups.txt").get(self.lemma)

    @property
    def classes(self) -> list[str]:
        """Those of `CLASSES` that it belongs to."""
        # An auxiliary or a copula decides the form of the clause.
        verb = next(iter(self.dependents("aux", "cop")), self).feats
        if clause := _CLAUSES.get(verb.get("VerbForm") or ""):
            return [clause, "QueFconj"] if verb.get("Mood") == "Sub" else [clause]
        if self.group == "factive" and any(c.preposition == "de" for c in self.dependents("acl")):
            return ["o-facto-de-Vinf", "nHum"]
        if self.upos == "ADJ":
            return ["Adj"]
        several = self.group == "collective" or self.dependents("conj")
        plural = ["Npl"] if several or self.feats.get("Number") == "Plur" else []
        if self.upos == "PRON":
            if self.form in _THINGS_OR_PERSONS:
                return plural
            human = self.feats.get("PronType") == "Prs" or self.lemma in _PERSONS
            return ["Hum" if human else "nHum", *plural]
        if self.upos not in ("NOUN", "PROPN", "NUM", "SYM"):
            return []
        usual = {"PROPN": "Hum", "NUM": "Nquant"}.get(self.upos, "nHum")
        kind = noun_class(self.lemma) or usual
        return [kind, *plural] if kind in ("Hum", "nHum") else [kind, "nHum", *plural]

    @property
    def is_reflexive(self) -> bool:
        """A clitic that stands for its verb's subject."""
        if self.upos != "PRON" or self.head is None:
            return False
        verb = self.head.feats
        agrees = _REFLEXIVES.get(self.form) == (verb.get("Person"), verb.get("Number"))
        return self.form == "se" or agrees

    @property
    def is_dative(self) -> bool:
        """A clitic that stands for a complement with `a`."""
        if self.upos != "PRON" or self.is_reflexive or self.dependents("case"):
            return False
        return self.relation == "iobj" or self.form in ("lhe", "lhes")

    @property
    def is_locative(self) -> bool:
        """An adverb of place, or a place after a preposition that can be one of place."""
        if self.group == "place-adverb":
            return True
        markers = (marker.group for marker in self.dependents("case"))
        return "place-preposition" in markers and "Nloc" in self.classes

    @property
    def passive(self) -> str | None:
        """`ser` or `estar` for a participle with that auxiliary, `bare` for one with none."""
        if self.feats.get("VerbForm") != "Part":
            return None
        auxiliaries = {auxiliary.lemma for auxiliary in self.dependents("aux", "cop")}
        if not auxiliaries:
            governor = self.head.group if self.head and self.relation == "xcomp" else None
            return "estar" if governor == "like-estar" else "bare"
        return "ser" if "ser" in auxiliaries else "estar" if "estar" in auxiliaries else None

    @property
    def is_dicendi(self) -> bool:
        """It reports speech that comes before it."""
        if self.relation == "parataxis":
            return True
        return any(said.index < self.index for said in self.dependents("ccomp", "parataxis"))


def unlinked_nodes(sentence: Sentence) -> list[Node]:
    return [
        Node(index, form.lower(), reading.lemma.lower(), reading.upos, reading.feats)
        for index, (form, reading) in enumerate(zip(sentence.forms, sentence.readings, strict=True))
    ]


def build_tree(sentence: Sentence, source: str | Path | None = None) -> list[Node]:
    """A node for each word. Fails unless every word has a head and a relation."""
    nodes = unlinked_nodes(sentence)
    for node in nodes:
        head, deprel = sentence.arc(node.index)
        if head is None or head > len(nodes) or deprel is None:
            name = sentence.comment("sent_id") or " ".join(sentence.forms[:6])
            raise FlexaoError(
                f"word {node.index + 1} of sentence {name!r} has no usable HEAD and DEPREL: "
                "the classical systems need trees (flexao senses apply --parse finds them)",
                source,
            )
        node.deprel = deprel
        if head:
            node.head = nodes[head - 1]
            node.head.children.append(node)
    return nodes
