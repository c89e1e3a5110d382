"""One judge for each part of a reading."""

from flexao.evaluation.scores import Judge
from flexao.words import Reading
from flexao.words.reading import UNSTATED


def _features(*names: str) -> Judge:
    def judge(gold: Reading, system: Reading) -> bool | None:
        stated = [name for name in names if gold.feats.get(name) is not None]
        # An infinitive's lack of person is a label; a finite verb's is an omission.
        form = gold.feats.get("VerbForm")
        if not stated and not (form == "Inf" and "Person" in names):
            return None
        scored = stated if form == "Fin" else names
        return all(gold.feats.get(name) == system.feats.get(name) for name in scored)

    return judge


HEAD_JUDGES: dict[str, Judge] = {
    "category": lambda gold, system: gold.upos == system.upos,
    "mood-tense-number": _features("VerbForm", "Mood", "Tense", "Number"),
    "person": _features("Person"),
    "gender": _features("Gender"),
    "lemma": lambda gold, system: None if gold.lemma == UNSTATED else gold.lemma == system.lemma,
    "case": lambda gold, system: None if gold.case is None else gold.case == system.case,
}
_gender_and_number = _features("Gender", "Number")


def nominal_inflection(gold: Reading, system: Reading) -> bool | None:
    return _gender_and_number(gold, system) if gold.upos in ("NOUN", "ADJ") else None
