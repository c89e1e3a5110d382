"""Where clitics go once a clause has changed, spelt as the segmenter splits them."""

from random import Random

from flexao.augment.clause import Clause, Node, Unsuitable
from flexao.augment.conjugation import spellings
from flexao.augment.word_classes import word_class

_THIRD_PERSON_OBJECTS = ("o", "a", "os", "as")


def place_clitics(clause: Clause, rng: Random) -> None:
    """Put each clitic before or after its verb, in a European or a Brazilian manner."""
    brazilian = rng.random() < 0.35
    clitics = [word for word in clause.words if word.is_clitic]
    if len({clitic.head for clitic in clitics}) < len(clitics):
        raise Unsuitable  # two on one verb merge: deu-mo
    for clitic in clitics:
        predicate = clitic.head
        if predicate is None or clause.dependents(clitic):
            raise Unsuitable
        takes_clitics = predicate.feats.get("VerbForm") in ("Inf", "Ger")
        host = predicate if takes_clitics else clause.verb(predicate)
        if "VerbForm" not in host.feats or "VerbForm=Part" in host.feats:
            raise Unsuitable
        clause.words.remove(clitic)
        if clitic.case == "accusative" and clitic.feats.get("Person") == "3":
            clitic.form = clitic.form.lstrip("ln")
        if host.form not in spellings(host.lemma, host.feats):
            host.form = _spelling(host, None)
        if _goes_first(clause, predicate, host, clitic, brazilian):
            clause.insert_before(host, clitic)
        else:
            _join(host, clitic)
            clause.insert_after(host, clitic)


def _goes_first(clause: Clause, predicate: Node, host: Node, clitic: Node, brazilian: bool) -> bool:
    before = clause.words[: clause.words.index(host)]
    article_like = clitic.form in _THIRD_PERSON_OBJECTS
    if not host.is_finite and "Person" not in host.feats:
        return brazilian and not article_like
    own = [word for word in before if word.head is predicate and word.upos != "PUNCT"]
    if any(
        word.relation == "mark"
        or word.lemma in word_class("attracts_clitics")
        or "PronType=Rel" in word.feats
        for word in own
    ):
        return True
    return brazilian and (bool(own) or clitic.form in ("me", "te"))


def _join(host: Node, clitic: Node) -> None:
    """ver + a is vê + la. A future or conditional stays whole: dir-te-ei is direi + te."""
    splits = "Mood=Cnd" in host.feats or ("Mood=Ind" in host.feats and "Tense=Fut" in host.feats)
    if clitic.form in _THIRD_PERSON_OBJECTS:
        if splits or host.form.endswith(("r", "s", "z")):
            clitic.form = "l" + clitic.form
        elif host.form.endswith(("m", "ão", "õe")):
            clitic.form = "n" + clitic.form
            return
    if clitic.form[:2] in ("lo", "la") and "Person=2" in host.feats and host.form.endswith("s"):
        raise Unsuitable  # tu ama-lo is too rare to be worth the doubt it casts on ama
    shortens = clitic.form in ("lo", "la", "los", "las", "nos") and not splits
    if shortens and (clitic.form != "nos" or host.form.endswith("mos")):
        host.form = _spelling(host, clitic.form)


def _spelling(verb: Node, before: str | None) -> str:
    forms = spellings(verb.lemma, verb.feats, before)
    if not forms:
        raise Unsuitable
    return forms[0]
