"""Models of conjugation: paradigms.txt, read and expanded into endings."""

from functools import cached_property
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.lexicon.verbs.data_files import notes
from flexao.lexicon.verbs.tenses import NEGATIVE, TENSES, InflectedForm, join_notes
from flexao.tables import numbered_lines
from flexao.words.features import Features

Variant = tuple[str, str, str]
"""A stem's name or a `tense:person` (or neither), the letters after it, and a note."""


def _rarity(feats: Features) -> tuple[bool, bool]:
    return "Mood=Imp" in feats, "Person=1" in feats or "Person=2" in feats


_CELLS = {f"{tense}:{i}": feats for tense, row in TENSES.items() for i, feats in enumerate(row, 1)}
_LIKELIEST_FIRST = sorted(_CELLS.items(), key=lambda cell: _rarity(cell[1]))


class Model:
    """The forms that replace one ending of the infinitive."""

    def __init__(self, name: str, parent: "Model | None") -> None:
        self.name = self.ending = name
        self.verbs: list[str] = []
        self.cells: dict[str, list[Variant]] = dict(parent.cells) if parent else {}
        """By `STEM` or `tense:person`."""
        self._spelt: dict[str, list[tuple[str, str]]] = {"": [("", "")]}

    def spell(self, name: str) -> list[tuple[str, str]]:
        """The spellings of a stem or cell, each with its note."""
        if name not in self._spelt:
            if name in self.cells:
                self._spelt[name] = [
                    (start + letters, join_notes(start_note, note))
                    for base, letters, note in self.cells[name]
                    for start, start_note in self.spell(base)
                ]
            else:
                given = {"INFINITIVE": self.ending, "ROOT": self.ending[:-2]}
                self._spelt[name] = [(given[name], "")]
        return self._spelt[name]

    @cached_property
    def endings(self) -> set[str]:
        """The keys of `features`, found faster: start-up needs those of every model."""
        used = {variant for name in _CELLS for variant in self.cells[name]}
        return {start + letters for base, letters, _ in used for start, _ in self.spell(base)}

    @cached_property
    def forms(self) -> list[InflectedForm]:
        """The whole paradigm, as endings."""
        return [
            InflectedForm(ending, feats, join_notes(NEGATIVE * (NEGATIVE in tense), note))
            for tense, row in TENSES.items()
            for person, feats in enumerate(row, 1)
            for ending, note in self.spell(f"{tense}:{person}")
        ]

    @cached_property
    def features(self) -> dict[str, tuple[Features, ...]]:
        """What each ending can stand for. Third persons, being likelier, come before first."""
        found: dict[str, dict[Features, None]] = {}
        for name, feats in _LIKELIEST_FIRST:
            for ending, _ in self.spell(name):
                found.setdefault(ending, {})[feats] = None
        return {ending: tuple(feats) for ending, feats in found.items()}


def _variants(cell: str) -> list[Variant]:
    variants = []
    for variant in cell.split("/") if cell != "-" else ():
        text, _, mark = variant.partition("@")
        base, _, letters = text.partition("+")
        if not base.isupper() and ":" not in base:
            base, letters = "", text
        if mark and mark not in notes():
            raise ValueError(f"@{mark} is not in notes.txt")
        variants.append((base, letters, notes().get(mark, "")))
    return variants


def _define(model: Model, key: str, values: list[str]) -> None:
    if key in TENSES:
        if len(values) != len(TENSES[key]):
            raise ValueError(f"{key} needs {len(TENSES[key])} forms, not {len(values)}")
        for person, cell in enumerate(values, 1):
            if cell != ".":
                model.cells[f"{key}:{person}"] = _variants(cell)
    elif key == "verbs":
        model.verbs += values
    elif len(values) != 1:
        raise ValueError(f"expected a tense, or NAME = one value, not {key!r}")
    elif key.isupper():
        model.cells[key] = _variants(values[0])
    elif key == "ending":
        model.ending = values[0]
    else:
        raise ValueError(f"unknown key {key!r}")


def read_models(path: Path) -> list[Model]:
    """The models that have verbs."""
    models: dict[str, Model] = {}
    model = Model("", None)
    for number, line in numbered_lines(path):
        try:
            if line.startswith("["):
                name, _, parent = line.strip("[] ").replace(" ", "").partition(":")
                if parent and parent not in models:
                    raise ValueError(f"no model {parent!r} above this line")
                if name in models:
                    raise ValueError(f"there is already a model {name!r}")
                model = models[name] = Model(name, models.get(parent))
            elif line[0].isspace():
                model.verbs += line.split()
            else:
                key, _, value = line.partition("=")
                _define(model, key.strip(), value.split())
        except ValueError as error:
            raise FlexaoError(str(error), path, number) from None
    return [_checked(model, path) for model in models.values() if model.verbs]


def _checked(model: Model, path: Path) -> Model:
    try:
        if not model.endings:
            raise FlexaoError(f"[{model.name}] has no forms", path)
    except KeyError as error:
        raise FlexaoError(f"[{model.name}] does not define {error}", path) from None
    except RecursionError:
        raise FlexaoError(f"[{model.name}] defines something by itself", path) from None
    for verb in model.verbs:
        if not verb.endswith(model.ending):
            raise FlexaoError(f"[{model.name}]: {verb} does not end in {model.ending}", path)
    return model
