"""Narration and dialogue: every person, with the subject before the verb, after it or left out."""

from flexao.augment.clause import Clause, Unsuitable, plain_word, punctuation
from flexao.augment.conjugation import (
    CONDITIONAL,
    FUTURE,
    IMPERFECT,
    PAST,
    PRESENT,
    conjugate,
    draw,
    in_person,
    shows_person,
    shows_tense,
    spellings,
    tense_of,
)
from flexao.augment.pronouns import ELA, ELE, ELES, EU, NOS, TU, VOCE, VOCES, third_person
from flexao.augment.subjects import PERSONS, TENSES, bare_verb, choose_person, invert, recast
from flexao.augment.time_phrases import add_time
from flexao.augment.treebank import Site, Treebank, is_action, is_personal
from flexao.augment.word_classes import word_class

SHORT = 7
"""The most words for a clause that will be joined to another."""


def person(treebank: Treebank) -> Clause:
    clause = treebank.clause(is_personal)
    recast(treebank, clause, dropped=0.25)
    if treebank.rng.random() < 0.08:
        invert(clause)
    elif treebank.rng.random() < 0.15:
        _open_with_setting(treebank, clause)
    return clause


def _has_everyday_verb(treebank: Treebank, site: Site) -> bool:
    return site.verb.lemma in word_class("everyday") and is_personal(treebank, site)


def first_or_third(treebank: Treebank) -> Clause:
    """tinha, era, disse, faria: the forms whose person only the subject tells."""
    clause, rng = treebank.clause(_has_everyday_verb), treebank.rng
    subject = choose_person(clause, rng, {EU: 10, ELE: 3, ELA: 3, VOCE: 1})
    tense = draw(rng, {IMPERFECT: 6, PAST: 2, CONDITIONAL: 1})
    recast(treebank, clause, subject, tense, dropped=0.2, adverbs=0.35)
    if shows_person(clause.verb()):
        raise Unsuitable
    if rng.random() < 0.1:
        invert(clause)
    elif rng.random() < 0.25:
        _open_with_setting(treebank, clause)
    return clause


def _is_setting(treebank: Treebank, site: Site) -> bool:
    return site.tree.relations[site.word] == "obl" and site.tree.preposition(site.word) == "em"


def _open_with_setting(treebank: Treebank, clause: Clause) -> None:
    """So that the subject is not always the first word."""
    setting = treebank.noun_phrase(_is_setting)
    setting.words.insert(0, plain_word("em", "ADP", "case", setting.root))
    if treebank.rng.random() < 0.7:
        setting.words.append(punctuation(",", setting.root))
    clause.attach(setting, "obl", first=True)


def question(treebank: Treebank) -> Clause:
    clause, rng = treebank.clause(is_personal, SHORT), treebank.rng
    asked = choose_person(clause, rng, {TU: 8, VOCE: 5, VOCES: 2, EU: 3, ELE: 1, ELA: 1})
    recast(treebank, clause, asked)
    if rng.random() < 0.4:
        if rng.random() < 0.4:
            invert(clause)
        clause.words.insert(
            0, plain_word(rng.choice(("onde", "como")), "ADV", "advmod", clause.root)
        )
    clause.ending = "?"
    return clause


def verb_first(treebank: Treebank) -> Clause:
    """A capitalised verb, which news would make a name or a noun."""
    clause, rng = treebank.clause(is_personal), treebank.rng
    clause.remove(*clause.dependents(clause.root, "nsubj", "advmod"))
    subject = choose_person(clause, rng, {EU: 8, NOS: 3, TU: 2, ELES: 5, ELE: 2, ELA: 1})
    tense = draw(rng, {PAST: 6, PRESENT: 4, IMPERFECT: 1, FUTURE: 1})
    if tense == PRESENT and subject in (ELE, ELA):
        raise Unsuitable  # it would read as an order
    conjugate(clause, clause.root, subject, tense, rng)
    if not shows_tense(clause.verb()) or (subject == EU and not shows_person(clause.verb())):
        raise Unsuitable
    return clause


def _looks_like_noun(treebank: Treebank, site: Site) -> bool:
    if (
        site.reading.upos != "VERB"
        or site.verb is not site.reading
        or not is_personal(treebank, site)
    ):
        return False
    forms = spellings(site.reading.lemma, in_person(PRESENT, EU))
    return bool(forms) and forms[0] in treebank.nominal_forms


def homograph(treebank: Treebank) -> Clause:
    """trabalho, aviso, preciso and their like, as verbs."""
    clause = treebank.clause(_looks_like_noun)
    if len(clause.words) < 3:
        raise Unsuitable
    recast(treebank, clause, EU, PRESENT, dropped=0.75)
    return clause


def present_or_past(treebank: Treebank) -> Clause:
    """comemos, falamos: only an adverbial tells the tense."""
    clause = treebank.clause(is_action, SHORT + 1)
    past = treebank.rng.random() < 0.5
    clause.remove(*clause.dependents(clause.root, "nsubj"))
    conjugate(clause, clause.root, NOS, PAST if past else PRESENT, treebank.rng)
    if treebank.rng.random() < 0.3:
        clause.words.insert(0, NOS.pronoun("nominative", "nsubj", clause.root))
    add_time(treebank, clause, past)
    return clause


def coordination(treebank: Treebank) -> Clause:
    """The first clause shows the person, and the second keeps it."""
    first, second = treebank.clause(is_personal, SHORT), treebank.clause(is_personal, SHORT)
    rng = treebank.rng
    subject = choose_person(first, rng, {EU: 10, ELE: 4, ELA: 4, NOS: 2, TU: 1})
    tense = draw(rng, {PAST: 5, IMPERFECT: 3, PRESENT: 1})
    recast(treebank, first, subject, tense, dropped=0.6)
    second.remove(*second.dependents(second.root, "nsubj"))
    conjugate(
        second,
        second.root,
        subject,
        IMPERFECT if rng.random() < 0.3 and tense == PAST else tense,
        rng,
    )
    link = rng.choice(("e", "e", "mas", "porque"))
    upos, relation = ("SCONJ", "mark") if link == "porque" else ("CCONJ", "cc")
    second.words.insert(0, plain_word(link, upos, relation, second.root))
    if link == "mas":
        second.words.insert(0, punctuation(",", second.root))
    first.attach(second, "advcl" if link == "porque" else "conj")
    return first


def quotation(treebank: Treebank) -> Clause:
    """Speech, then who spoke: the two persons are independent."""
    speech, rng = treebank.clause(is_personal, SHORT), treebank.rng
    recast(treebank, speech, dropped=0.6)
    frame = bare_verb(rng.choice(("dizer", rng.choice(word_class("quotes")))), speech.source)
    speaker = draw(rng, {EU: 4, ELE: 3, ELA: 3})
    recast(treebank, frame, speaker, draw(rng, {PAST: 4, IMPERFECT: 1}), dropped=0.3, adverbs=0)
    invert(frame)
    dashes = rng.random() < 0.5
    frame.words.insert(0, punctuation("—" if dashes else ",", frame.root))
    speech.attach(frame, "parataxis")
    if dashes:
        speech.words.insert(0, punctuation("—", speech.root))
    return speech


def _has_relative_clause(treebank: Treebank, site: Site) -> bool:
    return _inner_clause(treebank, site) is not None


def _inner_clause(treebank: Treebank, site: Site) -> tuple[Site, Site] | None:
    """An argument, and a relative clause on it that has a person for its own subject."""
    for noun in site.dependents("nsubj", "obj", "obl"):
        for inner in noun.dependents("acl"):
            subjects = inner.dependents("nsubj")
            own = len(subjects) == 1 and "PronType=Rel" not in subjects[0].reading.feats
            if own and "VerbForm=Fin" in inner.verb.feats and is_personal(treebank, inner):
                return noun, inner
    return None


def relative(treebank: Treebank) -> Clause:
    """o livro que eu tinha: a first person inside a third person's clause."""
    site, rng = treebank.site(_has_relative_clause), treebank.rng
    keep = [part.word for part in _inner_clause(treebank, site) or ()]
    clause = site.tree.cut(site.word, rng, 18, keep)
    inner = next(word for word in clause.words if word.relation == site.tree.subtypes[keep[1]])
    old = clause.dependent(inner, "nsubj")
    if old is None or "PronType=Rel" in clause.words[0].feats:
        raise Unsuitable
    opening = clause.phrase(inner)[:2]
    if not any(word is not old and "PronType=Rel" in word.feats for word in opening):
        raise Unsuitable
    new = draw(rng, PERSONS)
    conjugate(clause, inner, new, draw(rng, TENSES), rng)
    if not shows_tense(clause.verb(inner)):
        raise Unsuitable
    clause.replace(old, [new.pronoun("nominative", "nsubj", inner)])
    return clause


def _has_subject(treebank: Treebank, site: Site) -> bool:
    subjects = site.dependents("nsubj")
    nominal = any(subject.reading.upos in ("NOUN", "PROPN") for subject in subjects)
    return nominal and "Mood=Sub" not in site.verb.feats


def short(treebank: Treebank) -> Clause:
    """A third-person clause with its own subject, so that short does not come to mean personal."""
    clause, rng = treebank.clause(_has_subject), treebank.rng
    subject = clause.dependents(clause.root, "nsubj")[0]
    agreeing = third_person(subject.feats)
    if agreeing.number != clause.verb().feats.get("Number"):
        raise Unsuitable
    if rng.random() < 0.5:
        conjugate(clause, clause.root, agreeing, draw(rng, TENSES), rng)
    elif "Tense" not in clause.verb().feats:
        conjugate(clause, clause.root, agreeing, tense_of(clause.verb()), rng)
    return clause
