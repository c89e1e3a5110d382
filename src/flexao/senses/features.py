"""What Naive Bayes and maximum entropy know of a verb."""

from collections.abc import Iterator

from flexao.senses.corpus import Verb

_WINDOW = 3
_ARGUMENTS = ("nsubj", "csubj", "obj", "iobj", "obl", "ccomp", "xcomp", "expl", "advmod", "aux")


def verb_features(verb: Verb) -> list[str]:
    return list(dict.fromkeys([*_local(verb), *_syntactic(verb)]))


def _local(verb: Verb) -> Iterator[str]:
    centre = verb.node.index
    for word in verb.tree[max(0, centre - _WINDOW) : centre + _WINDOW + 1]:
        if offset := word.index - centre:
            yield f"{offset} {word.upos}"
            yield f"{offset} {word.lemma}"
    yield f"form {verb.node.form}"
    yield from (f"{name}={value}" for name, value in verb.node.feats.items())


def _syntactic(verb: Verb) -> Iterator[str]:
    yield f"is {verb.node.deprel}"
    if verb.node.head:
        yield f"under {verb.node.head.lemma}"
    for child in verb.node.dependents(*_ARGUMENTS):
        place = f"{child.relation} {child.preposition}"
        yield child.deprel
        yield place
        yield f"with {child.lemma}"
        yield from (f"{place} {trait}" for trait in (child.upos, child.lemma, *child.classes))
