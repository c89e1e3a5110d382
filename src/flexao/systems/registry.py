"""The systems that a config or a manifest may name. Each is imported only when used."""

from pkgutil import resolve_name
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.systems.protocol import Disambiguator


class _Entry(NamedTuple):
    system: str
    settings: str


_SYSTEMS = {
    "neural": _Entry("neural.system:NeuralSystem", "neural.settings:NeuralSettings"),
    "first": _Entry("baselines.floors:FirstReading", "baselines.floors:FloorSettings"),
    "frequent": _Entry("baselines.floors:MostFrequentReading", "baselines.floors:FloorSettings"),
    "mff": _Entry("baselines.mff:Mff", "baselines.mff:MffSettings"),
    "hmm": _Entry("baselines.hmm:Hmm", "baselines.hmm:HmmSettings"),
    "maxent": _Entry("baselines.maxent:Maxent", "baselines.maxent:MaxentSettings"),
    "vlmc": _Entry("baselines.vlmc:Vlmc", "baselines.vlmc:VlmcSettings"),
    "featuriser": _Entry(
        "baselines.featuriser:Featuriser", "baselines.featuriser:FeaturiserSettings"
    ),
}


def _entry(name: str) -> _Entry:
    if name not in _SYSTEMS:
        raise FlexaoError(f"unknown system {name!r}; the systems are {', '.join(_SYSTEMS)}")
    return _SYSTEMS[name]


def system_class(name: str) -> type[Disambiguator]:
    return resolve_name(f"flexao.{_entry(name).system}")


def settings_class(name: str) -> type:
    return resolve_name(f"flexao.{_entry(name).settings}")
