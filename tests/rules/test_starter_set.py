from collections import Counter

import pytest

from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.locations import resolve_data
from flexao.rules import load_rules
from flexao.words.case import derive_cases
from flexao.words.gold import agrees


@pytest.mark.parametrize(
    ("text", "word", "gone", "stays"),
    [
        ("eu já não sabia", 3, "V.ii3s", "V.ii1s"),
        ("ela me dizia", 2, "V.ii1s", "V.ii3s"),
        ("quando chegar", 1, "V.n", "V.sf3s"),
        ("saiu para jantar", 2, "V.sf3s", "V.n"),
        ("falou de o jogo", 3, "V.ip1s", "Nc"),
        ("deu a um amigo", 1, "Td", "S"),
    ],
)
def test_what_it_settles(text, word, gone, stays):
    forms = text.split()
    candidates = list(map(Lexicon().readings, forms))
    before, after = candidates[word], load_rules().narrow(forms, candidates)[word]
    assert any(reading.tag.startswith(gone) for reading in before)
    assert not any(reading.tag.startswith(gone) for reading in after)
    assert any(reading.tag.startswith(stays) for reading in after)


def test_it_seldom_removes_the_gold_reading(data):
    lexicon, rules, outcomes = Lexicon(), load_rules(), Counter()
    for sentence in read_corpus(resolve_data("data:bosque/pt_bosque-ud-dev.conllu"))[::3]:
        derive_cases(sentence)
        candidates = list(map(lexicon.readings, sentence.forms))
        narrowed = rules.narrow(sentence.forms, candidates)
        for gold, before, after in zip(sentence.readings, candidates, narrowed, strict=True):
            if len(after) < len(before) and any(agrees(gold, reading) for reading in before):
                outcomes[any(agrees(gold, reading) for reading in after)] += 1
    assert outcomes.total() > 300
    assert outcomes[True] / outcomes.total() > 0.98
