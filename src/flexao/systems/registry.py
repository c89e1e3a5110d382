"""The systems that a config or a manifest may name. Each is imported only when used."""

from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.systems.protocol import Disambiguator, Parser, Train


class _Names(NamedTuple):
    system: str
    settings: str
    train: str | None = None
    """A `Train`; by default the system's class method of that name."""


_SYSTEMS = {
    "neural": _Names(
        "neural.system:NeuralSystem",
        "neural.settings:NeuralSettings",
        "neural.training.recipe:train",
    ),
    "first": _Names("baselines.floors:FirstReading", "baselines.floors:FloorSettings"),
    "frequent": _Names("baselines.floors:MostFrequentReading", "baselines.floors:FloorSettings"),
    "mff": _Names("baselines.mff:Mff", "baselines.mff:MffSettings"),
    "hmm": _Names("baselines.hmm:Hmm", "baselines.hmm:HmmSettings"),
    "maxent": _Names("baselines.maxent:Maxent", "baselines.maxent:MaxentSettings"),
    "vlmc": _Names("baselines.vlmc:Vlmc", "baselines.vlmc:VlmcSettings"),
    "featuriser": _Names(
        "baselines.featuriser:Featuriser", "baselines.featuriser:FeaturiserSettings"
    ),
}


def _entry(name: str) -> _Names:
    if name not in _SYSTEMS:
        raise FlexaoError(f"unknown system {name!r}; the systems are {', '.join(_SYSTEMS)}")
    return _SYSTEMS[name]


def system_class(name: str) -> type[Disambiguator]:
    return resolve_name(f"flexao.{_entry(name).system}")


def settings_class(name: str) -> type:
    return resolve_name(f"flexao.{_entry(name).settings}")


def train_function(name: str) -> Train:
    names = _entry(name)
    return resolve_name(f"flexao.{names.train or names.system + '.train'}")


def load_parser(system: Disambiguator, folder: Path) -> Parser:
    return resolve_name("flexao.neural.parser.runtime:load_parser")(system, folder)
