"""The part of a neural checkpoint that is the same for both backends."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from flexao.neural.decode.crf import Transitions
from flexao.neural.network_settings import NetworkSettings
from flexao.neural.vocabulary import Vocabulary
from flexao.settings import fill

_FILE = "network.json"


@dataclass(frozen=True)
class Pack:
    backend: str
    settings: NetworkSettings
    vocabulary: Vocabulary
    priors: np.ndarray
    transitions: Transitions | None
    encoder_id: str
    """A hash of the weights, by which a head trained later recognises its encoder."""
    temperature: float = 1.0

    def save(self, folder: Path) -> None:
        settings = self.settings
        if settings.transformer is not None:
            # The checkpoint carries its own copy, and has no use for the original's path.
            named = replace(settings.transformer, name=Path(settings.transformer.name).name)
            settings = replace(settings, transformer=named)
        stored = {
            "backend": self.backend,
            "settings": asdict(settings),
            "encoder_id": self.encoder_id,
            "temperature": self.temperature,
            "priors": self.priors.tolist(),
            "transitions": self.transitions and [part.tolist() for part in self.transitions],
            "vocabulary": self.vocabulary.to_json(),
        }
        text = json.dumps(stored, ensure_ascii=False, separators=(",", ":"))
        (folder / _FILE).write_text(text, encoding="utf-8")

    @classmethod
    def load(cls, folder: Path) -> "Pack":
        stored = json.loads((folder / _FILE).read_bytes())
        transitions = stored["transitions"]
        return cls(
            stored["backend"],
            fill(NetworkSettings, stored["settings"], folder / _FILE),
            Vocabulary.from_json(stored["vocabulary"]),
            np.array(stored["priors"], np.float32),
            transitions and Transitions(*(np.array(part, np.float32) for part in transitions)),
            stored["encoder_id"],
            stored["temperature"],
        )
