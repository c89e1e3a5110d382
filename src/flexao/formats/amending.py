"""A sentence's readings, changed as the rows of a corrections sheet say."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flexao.formats.corpus import CASE_ATTRIBUTE, STRING_TAG
from flexao.formats.corrections import ABSENT, Correction, disagrees_on_case
from flexao.words import VERBS, Columns, Features, Reading, Sentence
from flexao.words.features import NO_FEATURES
from flexao.words.partial import Constraint

_CASE_OF_FEATURE = {"Acc": "accusative", "Dat": "dative"}


def corrected_reading(
    rows: Sequence[Correction], given: Reading | None, predicted: Sequence[Reading]
) -> Reading:
    """What the corpus says if a row accepts it, or else the likeliest reading that one accepts."""
    rows = [_with_one_case(row, predicted[0]) for row in rows]
    label, readings = rows[0].label, [given, *predicted] if given else predicted
    if given and not label.feats and label.upos <= {given.upos}:
        readings = [given]  # A new lemma or case is no reason to touch the corpus's other labels.
    for reading in readings:
        if any(_accepts(row, reading) for row in rows):
            return reading
    alike = filter(Constraint(label.upos, lemmas=label.lemmas).admits, readings)
    return _as_written(rows[0], next(alike, readings[0]))


def _as_written(row: Correction, near: Reading) -> Reading:
    """A reading that the lexicon lacks. `near` fills the row's empty cells."""
    label = row.label
    lemma, upos = _choice(label.lemmas, near.lemma), _choice(label.upos, near.upos)
    feats = _whole_features(row)
    if feats is None:
        feats = _overlaid(near.feats if upos == near.upos else NO_FEATURES, label.feats)
    case = _choice(label.case, near.case or "") if upos == "PRON" else ""
    stated = Constraint(feats=feats, case=frozenset({case}))
    if disagrees_on_case(stated):
        stated = _settled(stated, by_case=bool(label.case))
    degree = near.degree if (lemma, upos) == near[:2] else None
    return Reading(lemma, upos, stated.feats, min(stated.case) or None, degree, "", near.own_tagset)


def _choice(accepted: frozenset[str], current: str) -> str:
    return current if current in accepted else min(accepted, default=current)


def _overlaid(feats: Features, wanted: Features) -> Features:
    values = {
        name: _choice(frozenset(accepted.split(",")), feats.get(name) or ABSENT)
        for name, accepted in wanted.items()
    }
    return feats.updated(**{name: None if v == ABSENT else v for name, v in values.items()})


def _whole_features(row: Correction) -> Features | None:
    """A list of doubts shows whole readings, so there a feature that is not written is absent."""
    lemmas, upos, feats = row.label.lemmas, row.label.upos, row.label.feats
    if not (row.cell("sent_id") and "feats" in row.cells and len(lemmas) == len(upos) == 1):
        return None
    if "," in feats or f"={ABSENT}" in feats or (not feats and upos <= set(VERBS)):
        return None
    return feats


def _accepts(row: Correction, reading: Reading) -> bool:
    whole = _whole_features(row)
    return row.label.admits(reading) and (whole is None or whole.items() == reading.feats.items())


def _with_one_case(row: Correction, shown: Reading) -> Correction:
    """Where `case` and the feature Case disagree, the one that was edited holds."""
    if not disagrees_on_case(row.label):
        return row
    return row._replace(label=_settled(row.label, by_case=shown.case not in row.label.case))


def _settled(label: Constraint, by_case: bool) -> Constraint:
    if by_case:
        return label._replace(feats=label.feats.updated(Case=min(label.case)[:3].title()))
    return label._replace(case=frozenset({_CASE_OF_FEATURE[label.feats["Case"]]}))


def amended(sentence: Sentence, changes: dict[int, Reading]) -> Sentence:
    """A copy with these readings. All that CoNLL-U input said besides is kept."""
    readings = [changes.get(index, each) for index, each in enumerate(sentence.readings)]
    columns = sentence.columns and [
        _amended_columns(each, changes[index]) if index in changes else each
        for index, each in enumerate(sentence.columns)
    ]
    return replace(sentence, readings=readings, columns=columns)


def _amended_columns(columns: Columns, reading: Reading) -> Columns:
    """Five-way case goes in the STRING tag, or in MISC if XPOS holds something else."""
    misc = [item for item in columns.misc.split("|") if not re.match(f"_$|{CASE_ATTRIBUTE}=", item)]
    if reading.own_tagset or STRING_TAG.fullmatch(columns.xpos):
        columns = columns._replace(xpos=reading.tag)
    elif reading.case:
        misc = sorted([*misc, f"{CASE_ATTRIBUTE}={reading.case}"])
    return columns._replace(misc="|".join(misc) or "_")
