"""Fitting the sense head. The encoder only lends its states, so tagging cannot change."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from flexao.senses.classifiers import fit_logistic, indicators
from flexao.senses.context import Context
from flexao.senses.corpus import Verb, ambiguous, by_lemma, count_senses
from flexao.senses.head import Encoder, HeadWeights, LemmaWeights, Penalty, contexts, sense_scores
from flexao.tagger import Tagger

DEFAULT_PENALTY = Penalty(0.3, 2.0)
PENALTIES = tuple(Penalty(c, scale) for c in (0.15, 0.3, 0.6) for scale in (2.0, 4.0))
_BATCH_SENTENCES = 1000

Contexts = Mapping[Verb, Context]


class DevScore(NamedTuple):
    loss: float
    accuracy: float


def train_weights(
    tagger: Tagger,
    encoder: Encoder,
    train: Sequence[Verb],
    dev: Sequence[Verb],
    tell: Callable[[str], object],
) -> HeadWeights:
    """The penalty is chosen by log loss on dev, which is far steadier than accuracy."""
    dev = ambiguous(dev, count_senses(train))
    known = read_contexts(tagger, encoder, [*train, *dev])
    lemmas, losses = {verb.lemma for verb in dev}, {}
    needed = [verb for verb in train if verb.lemma in lemmas]
    for penalty in PENALTIES if dev else ():
        losses[penalty], accuracy = _dev_score(fit_head(needed, known, penalty), dev, known)
        tell(f"{_describe(penalty)}: dev loss {losses[penalty]:.4f}, accuracy {accuracy:.2f}")
    penalty = min(losses, key=losses.__getitem__, default=DEFAULT_PENALTY)
    tell(f"Fitting with {_describe(penalty)}")
    return HeadWeights(encoder.encoder_id, penalty, fit_head(train, known, penalty))


def _describe(penalty: Penalty) -> str:
    return f"C {penalty.c:g}, state scale {penalty.state_scale:g}"


def read_contexts(tagger: Tagger, encoder: Encoder, verbs: Sequence[Verb]) -> Contexts:
    """With the tagger's own tags around each verb, as the head will meet them."""
    groups = (list(group) for _, group in groupby(verbs, key=lambda verb: id(verb.sentence)))
    found: list[Context] = []
    while batch := list(islice(groups, _BATCH_SENTENCES)):
        tagged = tagger.tag_sentences(group[0].sentence for group in batch)
        indices = ([verb.node.index for verb in group] for group in batch)
        found += contexts(encoder, list(zip(tagged, indices, strict=True)))
    return dict(zip(verbs, found, strict=True))


def fit_head(verbs: Sequence[Verb], known: Contexts, penalty: Penalty) -> dict[str, LemmaWeights]:
    states = np.array([known[verb].states for verb in verbs])
    # One spread for all dimensions: rescaling each would blow up those that barely move.
    scale = penalty.state_scale / (float(np.sqrt(states.var(axis=0).sum())) or 1.0)
    return {
        lemma: _fit_lemma(group, known, penalty.c, scale)
        for lemma, group in sorted(by_lemma(verbs).items())
    }


def _dev_score(head: Mapping[str, LemmaWeights], dev: Sequence[Verb], known: Contexts) -> DevScore:
    losses, right = [], 0
    for verb in dev:
        senses, scores = head[verb.lemma].senses, sense_scores(head[verb.lemma], known[verb])
        if verb.sense in senses:
            losses.append(np.logaddexp.reduce(scores) - scores[senses.index(verb.sense)])
            right += senses[scores.argmax()] == verb.sense
    return DevScore(float(sum(losses)) / (len(losses) or 1), 100 * right / len(dev))


def _fit_lemma(verbs: Sequence[Verb], known: Contexts, c: float, scale: float) -> LemmaWeights:
    from scipy.sparse import hstack

    labels = [verb.sense for verb in verbs]
    if len(set(labels)) == 1:
        return LemmaWeights(labels[:1], [], np.empty((0, 1), np.float32))
    states = np.array([known[verb].states for verb in verbs])
    centre = states.mean(axis=0)
    cues, present = indicators([known[verb].cues for verb in verbs])
    rows = hstack([(states - centre) * scale, present], format="csr")
    senses, bias, weights = fit_logistic(rows, labels, c)
    for_states, for_cues = weights[: len(centre)] * scale, weights[len(centre) :]
    matrix = np.vstack([bias - centre @ for_states, for_states, for_cues])
    return LemmaWeights(senses, cues, matrix.astype(np.float32))
