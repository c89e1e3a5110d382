"""How much of each kind of sentence is made."""

from collections.abc import Callable, Sequence
from random import Random

from flexao.augment.clause import Clause, Unsuitable
from flexao.augment.clitics import place_clitics
from flexao.augment.conjugation import draw
from flexao.augment.kinds import gender, moods, objects, persons, shared_forms
from flexao.augment.surface import restyle
from flexao.augment.treebank import Treebank
from flexao.lexicon import Lexicon
from flexao.words import Columns, Sentence
from flexao.words.case import derive_cases

Kind = Callable[[Treebank], Clause]
KINDS: dict[Kind, float] = {
    persons.person: 10,
    persons.first_or_third: 7,
    persons.question: 3,
    persons.verb_first: 5,
    persons.homograph: 3.5,
    persons.present_or_past: 4,
    persons.coordination: 4,
    persons.quotation: 2,
    persons.relative: 1,
    persons.short: 6,
    moods.imperative: 6,
    moods.future_subjunctive: 5,
    moods.infinitive: 4,
    moods.other_subordinate: 3,
    moods.complement: 3,
    shared_forms.ir: 5,
    shared_forms.ser: 4.5,
    shared_forms.ver_or_vir: 2,
    objects.accusative: 6,
    objects.third_person_object: 2.5,
    objects.dative: 6,
    objects.reflexive: 5,
    objects.oblique: 2,
    gender.common_gender: 3,
}
_RESTYLED_COPIES = 0.06
"""The share of whole source sentences, changed only on the surface."""
_RESTYLED_CLAUSES = 0.17
_LONGEST_COPY = 20
_ATTEMPTS = 25


def augment(
    sentences: Sequence[Sentence], lexicon: Lexicon, seed: int, amount: float
) -> list[Sentence]:
    """About `amount * len(sentences)` new gold-labelled sentences; the input is not changed.

    Without trees, or in a corpus's own tagset, they are only respelt copies.
    """
    rng = Random(seed)
    treebank = Treebank([] if lexicon.own_tagset else sentences, rng)
    labelled = [index for index, sentence in enumerate(sentences) if sentence.readings]
    copied = [i for i in labelled if len(sentences[i].forms) <= _LONGEST_COPY] or labelled
    made = []
    for _ in range(round(amount * len(labelled))):
        kind = draw(rng, KINDS)
        clause = _attempt(kind, treebank) if rng.random() >= _RESTYLED_COPIES else None
        if clause:
            source, sentence, name = clause.source, clause.to_sentence(), kind.__name__
        else:
            source = rng.choice(copied)
            sentence, name = _copy(sentences[source]), "copy"
        if not clause or rng.random() < _RESTYLED_CLAUSES:
            name += ", " + restyle(sentence, lexicon, rng)
        if sentence.forms != sentences[source].forms:
            sentence.text = " ".join(sentence.forms)
            sentence.comments = [f"# augmented_from = {source}", f"# augmentation = {name}"]
            made.append(sentence)
    return made


def _attempt(kind: Kind, treebank: Treebank) -> Clause | None:
    for _ in range(_ATTEMPTS):
        try:
            clause = kind(treebank)
            place_clitics(clause, treebank.rng)
        except Unsuitable:
            continue
        if len(clause.words) > 1:
            return clause
    return None


def _copy(sentence: Sentence) -> Sentence:
    columns = sentence.columns and [Columns("_", c.head, c.deprel) for c in sentence.columns]
    copy = Sentence(list(sentence.forms), readings=list(sentence.readings), columns=columns)
    derive_cases(copy)
    return copy
