"""From labelled sentences and settings to a finished, calibrated neural system."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from flexao.digests import digest_of
from flexao.errors import FlexaoError
from flexao.neural.decode.crf import Transitions
from flexao.neural.mask import Mask
from flexao.neural.model.devices import pick_device
from flexao.neural.model.tagger import Network
from flexao.neural.runtime.form_building import build_form_table, common_forms
from flexao.neural.runtime.onnx import NETWORK, OnnxBackend
from flexao.neural.runtime.pack import Pack
from flexao.neural.runtime.torch import TorchBackend
from flexao.neural.settings import NeuralSettings
from flexao.neural.system import Backend, NeuralSystem
from flexao.neural.training.batches import Batch, make_batch, plan_epoch
from flexao.neural.training.dev import Dev
from flexao.neural.training.loop import Trainer
from flexao.neural.training.numbering import Tables, choose_vocabulary, number_sources
from flexao.neural.training.quantise import quantise
from flexao.neural.training.sources import Source, gather_sources, tags_seen
from flexao.neural.training.state import start_from
from flexao.neural.vocabulary import Vocabulary
from flexao.systems.protocol import Runtime, TrainingRun

_SAMPLE_BATCHES = 12


def train(run: TrainingRun, settings: NeuralSettings) -> NeuralSystem:
    pick_device(settings.training.device)
    every_tag = [] if settings.network.mask else tags_seen(run.train)
    mask = Mask(run.lexicon, settings.network.lexicon_input, every_tag)
    sources = gather_sources(run, settings, mask)
    vocabulary = choose_vocabulary(sources, settings.network, every_tag)
    tables, dev = number_sources(sources, vocabulary), Dev(run)
    torch.manual_seed(run.seed)
    network = Network(settings.network, vocabulary)
    if settings.training.start_from:
        start_from(Path(settings.training.start_from), network, vocabulary)

    def assemble(backend: Backend) -> NeuralSystem:
        return NeuralSystem(_pack(network, backend, settings, vocabulary), backend, run.lexicon)

    def judge() -> dict[str, float | None]:
        return dev.scores(assemble(TorchBackend(network)))

    recipe = _recipe_hash(run.seed, settings, sources, tables)
    trainer = Trainer(network, sources, tables, settings.training, run.seed, recipe)
    trainer.train(judge if dev else None, run.workspace, run.resume)

    plan = plan_epoch(sources, 0, run.seed, 1000, by_length=False)[:_SAMPLE_BATCHES]
    sample = [make_batch(rows, sources, tables, network.device) for rows in plan]
    with torch.no_grad():
        if not network(*sample[0].inputs)[0].isfinite().all():
            raise FlexaoError("training has diverged: lower the learning rates")
    system = assemble(_export(network, sample, settings))
    pack, table = system.pack, None
    if dev:
        pack = replace(pack, temperature=dev.temperature(system))
    if settings.export.precomputed_forms:
        forms = common_forms(settings.export.precomputed_forms, run.train)
        table = build_form_table(forms, system.number_types)
    return NeuralSystem(pack, system.backend, run.lexicon, table)


def _export(network: Network, sample: list[Batch], settings: NeuralSettings) -> Backend:
    export, transformer = settings.export, network.encoder.transformer
    if not (export.int8 if transformer is None else export.int8_transformer):
        return TorchBackend(network)
    graph, embeddings = quantise(network, sample)
    files = {NETWORK: graph}
    if transformer is not None:
        from flexao.neural.training.quantise_transformer import quantise_transformer

        files |= quantise_transformer(transformer, export.subwords)
    return OnnxBackend(files, embeddings, settings.network, Runtime())


def _pack(
    network: Network, backend: Backend, settings: NeuralSettings, vocabulary: Vocabulary
) -> Pack:
    def array(tensor: torch.Tensor) -> np.ndarray:
        return tensor.detach().cpu().numpy().copy()

    transitions = None
    if crf := network.crf:
        parts = crf.start_transitions, crf.transitions, crf.end_transitions
        transitions = Transitions(*map(array, parts))
    identity = hashlib.sha256(backend.name.encode() + array(network.heads.weight).tobytes())
    priors = array(network.prior_weights())
    return Pack(
        backend.name, settings.network, vocabulary, priors, transitions, identity.hexdigest()[:16]
    )


def _recipe_hash(seed: int, settings: NeuralSettings, sources: list[Source], tables: Tables) -> str:
    """Of all that shapes the weights. A resumed run may move to another device, or export anew."""
    training = replace(
        settings.training, device="auto", save_every_seconds=0, patience=1, cache=None
    )
    mix = [(source.share, source.weight) for source in sources]
    digest = hashlib.sha256(digest_of(seed, settings.network, training, mix).encode())
    for array in (tables.features, tables.candidates, tables.columns, tables.priors):
        digest.update(array.tobytes())
    for source in sources:
        for column in source.examples.sentences.data.columns:
            for chunk in column.chunks:
                digest.update(chunk.flatten().to_numpy().tobytes())
    return digest.hexdigest()
