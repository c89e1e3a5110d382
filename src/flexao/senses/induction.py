"""A lexicon-grammar table from a sense-labelled treebank."""

from collections import Counter
from collections.abc import Iterator, Sequence

from flexao.senses.corpus import Verb, by_lemma
from flexao.senses.table import COMPLEMENTS, Sense, Table
from flexao.senses.tree import Node

MIN_SHARE = 0.1
"""Of a sense's occurrences, for a property to be its own rather than a labelling accident."""
MIN_WORD_COUNT = 2
_EXAMPLE_WORDS = 12


def induce_table(verbs: Sequence[Verb], min_share: float = MIN_SHARE) -> Table:
    table: Table = {}
    for lemma, group in by_lemma(verbs).items():
        table[lemma] = [
            _describe(name, [verb for verb in group if verb.sense == name], min_share)
            for name, _ in Counter(verb.sense for verb in group).most_common()
        ]
    return table


def _describe(name: str, verbs: list[Verb], min_share: float) -> Sense:
    seen = Counter(fact for verb in verbs for fact in dict.fromkeys(_facts(verb.node)))
    usual = [
        (place, value)
        for (place, value), count in seen.most_common()
        if count >= (MIN_WORD_COUNT if value.startswith("<") else min_share * len(verbs))
    ]
    properties = {value for place, value in usual if place == "verb"}
    if seen["verb", "vse"] == len(verbs):
        properties.add("vse-only")
    properties.update(f"N0={value}" for place, value in usual if place == "subject")
    # The direct complement comes first; prepositions beyond the last slot share it.
    prepositions = [place for place, _ in usual if place not in ("verb", "subject")]
    prepositions = sorted(dict.fromkeys(prepositions), key=lambda place: place != "0")
    for rank, preposition in enumerate(prepositions):
        slot = COMPLEMENTS[min(rank, len(COMPLEMENTS) - 1)]
        properties.add(f"Prep{slot}={preposition}")
        properties.update(f"N{slot}={v}" for place, v in usual if place == preposition and v)
    example = min(verbs, key=lambda verb: abs(len(verb.tree) - _EXAMPLE_WORDS)).sentence
    text = " ".join((example.text or " ".join(example.forms)).split())
    return Sense(name, frozenset(properties), text, len(verbs))


def _facts(verb: Node) -> Iterator[tuple[str, str]]:
    """Pairs of a place (`verb`, `subject` or a complement's preposition) and what is there."""
    if verb.passive:
        yield "verb", "participle" if verb.passive == "bare" else f"pass-{verb.passive}"
    elif not verb.dependents("obj", "iobj", "obl", "ccomp", "xcomp"):
        yield "verb", "intransitive"
    if verb.is_dicendi:
        yield "verb", "vdic"
    if any(child.is_dative for child in verb.dependents("obj", "iobj", "obl")):
        yield "verb", "dative"
    if any(child.is_locative for child in verb.dependents("obj", "obl", "advmod")):
        yield "verb", "Loc"
    for child in verb.children:
        if child.is_reflexive:
            yield "verb", "vse"
        elif place := _place(child, verb):
            if place != "subject":
                yield place, ""
            yield from ((place, name) for name in child.classes)
            if child.upos in ("NOUN", "ADJ", "VERB") and child.lemma.isalpha():
                yield place, f"<{child.lemma}>"


def _place(child: Node, verb: Node) -> str | None:
    if child.relation in ("nsubj", "csubj"):
        return "0" if verb.passive else "subject"
    if child.deprel == "obl:agent":
        return "subject"
    if child.relation not in ("obj", "iobj", "obl", "ccomp", "xcomp"):
        return None
    if child.preposition == "0":
        return None if child.relation == "obl" else "0"
    return child.preposition if child.preposition.replace(" ", "").isalpha() else None
