"""Five-way pronoun case, which UD's FEATS do not hold, derived from them and the tree."""

from flexao.words.features import Features
from flexao.words.sentence import Sentence

_BY_FORM = {
    form: case
    for case, forms in {
        "nominative": "eu tu",
        "accusative": "o a os as lo la los las no na nas",
        "dative": "lhe lhes",
        "oblique": "mim ti si comigo contigo consigo connosco conosco convosco",
        "reflexive": "se",
    }.items()
    for form in forms.split()
}
_TONIC = frozenset({"ele", "ela", "eles", "elas", "nós", "vós", "você", "vocês"})
_CLITICS = {"me": ("1", "Sing"), "te": ("2", "Sing"), "nos": ("1", "Plur"), "vos": ("2", "Plur")}
_BY_FEATURE = {"Acc": "accusative", "Dat": "dative"}
_BY_RELATION = {"obj": "accusative", "iobj": "dative", "expl": "reflexive"}
_SHARES_SUBJECT = ("xcomp", "advcl", "conj", "acl")


def derive_cases(sentence: Sentence) -> None:
    """Set `Reading.case` on gold personal pronouns, leaving None where the labels cannot tell.

    A case that is already there stays.
    """
    for index, reading in enumerate(sentence.readings):
        personal = reading.upos == "PRON" and reading.feats.get("PronType") == "Prs"
        if personal and reading.case is None:
            sentence.readings[index] = reading._replace(case=_case(sentence, index))


def _case(sentence: Sentence, index: int) -> str | None:
    form, feats = sentence.forms[index].lower(), sentence.readings[index].feats
    if form == "nos" and feats.get("Person") == "3":  # the "os" of "viram-nos"
        return "accusative"
    if form in _BY_FORM:
        return _BY_FORM[form]
    in_tree = sentence.arc(index)[0] is not None
    if form in _TONIC and in_tree:
        return "oblique" if _dependents(sentence, index, "case") else "nominative"
    if form in _TONIC and feats.get("Case") == "Nom":
        return "nominative"
    if form in _CLITICS and in_tree:
        if _subject_of(sentence, _head(sentence, index)) == _CLITICS[form]:
            return "reflexive"
        marked = _BY_FEATURE.get(feats.get("Case") or "")
        return marked or _BY_RELATION.get(_relation(sentence, index))
    return None


def _subject_of(sentence: Sentence, verb: int | None) -> tuple[str | None, str | None] | None:
    """Person and number of a verb, of its auxiliary, or of the verb whose subject it shares."""
    for _ in sentence.forms:  # bounded, as a damaged tree may hold a cycle
        if verb is None:
            break
        for word in (verb, *_dependents(sentence, verb, "aux", "cop")):
            reading = sentence.readings[word]
            if reading.upos in ("VERB", "AUX") and reading.feats.get("Person"):
                return _agreement(reading.feats)
        for subject in _dependents(sentence, verb, "nsubj"):
            return _agreement(sentence.readings[subject].feats)
        if _relation(sentence, verb) not in _SHARES_SUBJECT:
            break
        verb = _head(sentence, verb)
    return None


def _agreement(feats: Features) -> tuple[str | None, str | None]:
    return feats.get("Person"), feats.get("Number")


def _head(sentence: Sentence, index: int) -> int | None:
    head, _ = sentence.arc(index)
    return head - 1 if head and head <= len(sentence.forms) else None


def _relation(sentence: Sentence, index: int) -> str:
    return (sentence.arc(index)[1] or "_").partition(":")[0]


def _dependents(sentence: Sentence, head: int, *relations: str) -> list[int]:
    return [
        index
        for index in range(len(sentence.forms))
        if _relation(sentence, index) in relations and _head(sentence, index) == head
    ]
