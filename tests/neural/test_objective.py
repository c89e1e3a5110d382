"""The loss itself, which no command shows apart from training."""

import numpy as np
import pytest
import torch
from torch._subclasses import FakeTensorMode

from flexao.lexicon import Lexicon
from flexao.neural.mask import Mask
from flexao.neural.model.tagger import Network
from flexao.neural.network_settings import NetworkSettings, TransformerSettings
from flexao.neural.training.batches import make_batch
from flexao.neural.training.examples import from_gold
from flexao.neural.training.loss import Objective
from flexao.neural.training.numbering import choose_vocabulary, number_sources
from flexao.neural.training.sources import Source
from flexao.words import Features, Reading, Sentence

NO_TENSE = Features("Mood=Ind|Number=Plur|Person=3|VerbForm=Fin")
GOLD = Sentence(["cantaram"], readings=[Reading("cantar", "VERB", NO_TENSE)])


def prepare(settings, device):
    sources = [Source(from_gold([(Mask(Lexicon()), [GOLD])]), "gold")]
    vocabulary = choose_vocabulary(sources, settings, [])
    tables = number_sources(sources, vocabulary)
    network = Network(settings, vocabulary).eval().to(device)
    return network, make_batch(np.array([[0, 0]]), sources, tables, torch.device(device))


def test_incomplete_gold_counts_the_summed_probability_of_its_completions():
    network, batch = prepare(NetworkSettings(width=8), "cpu")
    probabilities = network(*batch.inputs)[0].softmax(0).tolist()
    completions = {NO_TENSE.updated(Tense="Past"), NO_TENSE.updated(Tense="Pqp")}
    pairs = zip(Lexicon().readings("cantaram"), probabilities, strict=True)
    wanted = [p for reading, p in pairs if reading.upos == "VERB" and reading.feats in completions]
    assert len(wanted) == 2
    assert Objective(network)(batch).item() == pytest.approx(-np.log(sum(wanted)), abs=1e-5)


def mix_inputs(crf, emissions, path, real, reduction):
    return ((emissions + crf.end_transitions).sum(dim=2) + path + real).sum(dim=1)


@pytest.mark.parametrize("transformer", [False, True])
@pytest.mark.parametrize("crf", [False, True])
def test_nothing_assumes_the_cpu(tiny_encoder, monkeypatch, crf, transformer):
    """Fake tensors hold no data, but refuse to mix devices just as a GPU does."""
    # The library's CRF reads the data, so a stand-in only mixes what it is given.
    monkeypatch.setattr("torchcrf.CRF.forward", mix_inputs)
    encoder = TransformerSettings(str(tiny_encoder)) if transformer else None
    network, batch = prepare(NetworkSettings(width=8, crf=crf, transformer=encoder), "meta")
    with FakeTensorMode(allow_non_fake_inputs=True):
        loss = Objective(network)(batch)
    assert loss.device.type == "meta"
