"""From gold sentences and settings to a finished, calibrated neural system."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch

from flexao.evaluation.scores import score
from flexao.neural.backend import Backend
from flexao.neural.crf import Transitions
from flexao.neural.description import Describer
from flexao.neural.fitting.batches import make_batch, plan_epoch
from flexao.neural.fitting.calibration import fit_temperature
from flexao.neural.fitting.examples import Catalogue, Examples
from flexao.neural.fitting.loop import Trainer
from flexao.neural.fitting.numbering import Tables, choose_vocabulary, number_catalogue
from flexao.neural.fitting.quantise import quantise
from flexao.neural.fitting.sources import gather_examples, tags_seen
from flexao.neural.network.devices import pick_device
from flexao.neural.network.model import Network
from flexao.neural.onnx_backend import OnnxBackend
from flexao.neural.pack import Pack
from flexao.neural.precompute import build_form_table, common_forms
from flexao.neural.settings import NeuralSettings
from flexao.neural.system import NeuralSystem
from flexao.neural.torch_backend import TorchBackend
from flexao.neural.vocabulary import Vocabulary
from flexao.systems.protocol import Question, Runtime, TrainingRun
from flexao.words import Sentence
from flexao.words.gold import agrees

_SAMPLE_BATCHES = 20


def fit(run: TrainingRun, settings: NeuralSettings) -> NeuralSystem:
    pick_device(settings.training.device)
    every_tag = [] if settings.network.mask else tags_seen(run.train)
    describer = Describer(run.lexicon, settings.network.lexicon_input, every_tag)
    sources, vocabulary, tables = _prepare(run, settings, describer)
    torch.manual_seed(run.seed)
    network = Network(settings.network, vocabulary)

    def assemble(backend: Backend) -> NeuralSystem:
        return NeuralSystem(_pack(network, backend, settings, vocabulary), backend, run.lexicon)

    def judge() -> dict[str, float | None]:
        tagged, right = _tag(assemble(TorchBackend(network)), run.dev)
        return {**score(run.dev, tagged), "Whole": 100 * sum(right) / len(right)}

    recipe = _recipe_hash(run.seed, settings, sources, tables)
    trainer = Trainer(network, sources, tables, settings.training, run.seed, recipe)
    trainer.train(judge if run.dev else None, run.workspace, run.resume)

    backend: Backend = TorchBackend(network)
    if settings.export.int8 and network.transformer is None:
        plan = plan_epoch(sources, 0, run.seed, 1000, by_length=False)[:_SAMPLE_BATCHES]
        sample = [make_batch(rows, sources, tables, network.device) for rows in plan]
        backend = OnnxBackend(*quantise(network, sample), Runtime())
    system = assemble(backend)
    pack, table = system.pack, None
    if run.dev:
        _, right = _tag(system, run.dev)
        scores = system.scores([Question(sentence.forms) for sentence in run.dev])[0]
        pack = replace(pack, temperature=fit_temperature(scores, right, pack.transitions))
    if settings.export.precomputed_forms:
        forms = common_forms(settings.export.precomputed_forms, run.train)
        table = build_form_table(forms, describer, pack)
    return NeuralSystem(pack, backend, run.lexicon, table)


def _prepare(
    run: TrainingRun, settings: NeuralSettings, describer: Describer
) -> tuple[list[Examples], Vocabulary, Tables]:
    catalogue = Catalogue()
    sources = gather_examples(run, settings, describer, catalogue)
    vocabulary = choose_vocabulary(catalogue, sources, settings.network, describer.every_tag)
    return sources, vocabulary, number_catalogue(catalogue, vocabulary)


def _tag(system: NeuralSystem, gold: Sequence[Sentence]) -> tuple[list[Sentence], list[bool]]:
    """The tagged sentences, and whether each word's whole reading is right."""
    choices = system.choose([Question(sentence.forms) for sentence in gold])
    tagged = [sentence.tagged(*choice) for sentence, choice in zip(gold, choices, strict=True)]
    right = [
        agrees(wanted, chosen)
        for sentence, choice in zip(gold, choices, strict=True)
        for wanted, chosen in zip(sentence.readings, choice.readings, strict=True)
    ]
    return tagged, right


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


def _recipe_hash(
    seed: int, settings: NeuralSettings, sources: list[Examples], tables: Tables
) -> str:
    """Of all that shapes the weights. A resumed run may move to another device, or export anew."""
    training = replace(settings.training, device="auto", save_every_seconds=0, patience=1)
    shares = [source.share for source in sources]
    digest = hashlib.sha256(repr((seed, settings.network, training, shares)).encode())
    for array in (tables.features, tables.columns, tables.priors):
        digest.update(array.tobytes())
    for source in sources:
        digest.update(source.entries.tobytes() + source.target_weights.tobytes())
    return digest.hexdigest()
