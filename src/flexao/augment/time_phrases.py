"""Adverbials that tell past from present: ontem, na semana passada, todos os sábados."""

from flexao.augment.clause import Clause, Node, plain_word
from flexao.augment.pronouns import determiner
from flexao.augment.treebank import Treebank
from flexao.augment.word_classes import word_class
from flexao.words import Features

_FEMININE = ("noite", "semana", "tarde")
_PLURALS = {"mês": "meses", "verão": "verões"}


def add_time(treebank: Treebank, clause: Clause, past: bool) -> None:
    rng = treebank.rng
    if rng.random() < 0.55:
        adverb = rng.choice(word_class("past_adverbs" if past else "present_adverbs"))
        words = [plain_word(adverb, "ADV", "advmod", clause.root)]
        if adverb in ("ontem", "amanhã") and rng.random() < 0.3:
            part = _period(rng.choice(("noite", "tarde")), "Sing", clause.root)
            words += [plain_word("a", "ADP", "case", part), determiner("o", part), part]
    else:
        period = rng.choice(word_class("periods"))
        words = _last(period, clause.root) if past else _every(period, clause.root)
    clause.words = words + clause.words if rng.random() < 0.6 else clause.words + words


def _period(lemma: str, number: str, head: Node) -> Node:
    form = lemma if number == "Sing" else _PLURALS.get(lemma, lemma + "s")
    feats = Features.of({"Gender": "Fem" if lemma in _FEMININE else "Masc", "Number": number})
    return Node(form, lemma, "NOUN", feats, "obl", head)


def _last(period: str, head: Node) -> list[Node]:
    noun = _period(period, "Sing", head)
    form = "passada" if period in _FEMININE else "passado"
    adjective = Node(form, "passado", "ADJ", noun.feats, "amod", noun)
    return [plain_word("em", "ADP", "case", noun), determiner("o", noun), noun, adjective]


def _every(period: str, head: Node) -> list[Node]:
    noun = _period(period, "Plur", head)
    return [determiner("todo", noun), determiner("o", noun), noun]
