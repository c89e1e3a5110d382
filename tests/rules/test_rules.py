import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.errors import FlexaoError
from flexao.rules import load_rules
from flexao.rules.parser import parse_rules
from flexao.words import Features, Reading


def entry(lemma, *tags):
    parts = [(tag + "::").split(":") for tag in tags]
    return tuple(Reading(lemma, p[0], Features(p[1]), source=p[2]) for p in parts)


WORDS = {
    "o": entry("o", "DET", "PRON"),
    "um": entry("um", "DET", "PROPN::open"),
    "Um": entry("um", "DET"),
    "não": entry("não", "ADV"),
    "vivo": entry("vivo", "ADJ", "NOUN", "VERB"),
    ",": entry(",", "PUNCT"),
    "canto": entry("canto", "NOUN:Gender=Masc") + entry("cantar", "VERB:Person=1"),
}


@pytest.fixture
def narrow(tmp_path):
    def run(rules, text, scenario="all", encoding="utf-8"):
        (tmp_path / "my.rules").write_bytes(rules.encode(encoding))
        forms = text.split()
        loaded = load_rules(tmp_path / "my.rules", scenario)
        narrowed = loaded.narrow(forms, [WORDS[form] for form in forms])
        return " ".join("/".join(reading.upos for reading in word) for word in narrowed)

    return run


@pytest.mark.parametrize(
    ("pattern", "text", "fires"),
    [
        ("[upos=DET] <>", "um canto", True),
        ("[upos=DET] <>", "o canto", False),
        ("[some upos=DET] <>", "o canto", True),
        ("[some upos=PROPN] <>", "um canto", False),
        ("[no upos=PRON] <>", "o canto", False),
        ("[no upos=PRON] <>", "um canto", True),
        ("[no upos=PRON] <>", "canto", False),
        ("[upos=DET|PRON] <>", "o canto", True),
        ("[upos=DET or upos=PRON lemma=o] <>", "o canto", True),
        ("[upos!=DET] <>", "não canto", True),
        ("[form=UM capital=yes] <>", "Um canto", True),
        ("[form=um capital=yes] <>", "um canto", False),
        ("[form=um] [form=não]? <>", "um canto", True),
        ("[form=um] [form=não]? <>", "um não canto", True),
        ("[form=um] [form=não]? <>", "um não não canto", False),
        ("[form=um] []? <>", "um canto", True),
        ("START [] <>", "um canto", True),
        ("START <>", "um canto", False),
        ('<> [form=","]? END', "canto ,", True),
        ("<> END", "canto ,", False),
        ("<> [] [form=o]", "canto , o", True),
        ("<some Person=1 & some Gender=Masc>", "canto", True),
        ("<some Person=1 Gender=Masc>", "canto", False),
        ("<ending=to|ar Number=_>", "canto", True),
        ("<some feats.Person=1>", "canto", True),
    ],
)
def test_patterns(narrow, pattern, text, fires):
    assert ("VERB" not in narrow(f"rule r: {pattern} => remove upos=VERB", text)) == fires


def test_the_last_reading_stays(narrow):
    assert narrow("rule r: <> => keep upos=ADJ", "canto") == "NOUN/VERB"
    both = "rule a: <> => remove upos=NOUN\nrule b: <> => remove upos=VERB"
    assert narrow(both, "canto") == "VERB"


def test_rules_apply_once_in_the_order_of_the_file(narrow):
    first, second = "rule a: <no upos=ADJ> => keep upos=VERB\n", "rule b: <> => remove upos=ADJ\n"
    assert narrow(first + second, "vivo") == "NOUN/VERB"
    assert narrow(second + first, "vivo") == "VERB"


def test_a_rule_sees_what_was_decided_to_its_left(narrow):
    rules = "rule b: [upos=DET] <> => keep upos=NOUN\nrule a: START <> => keep upos=DET"
    assert narrow(rules, "o canto") == "DET NOUN"


@pytest.mark.parametrize(
    ("scenario", "left"),
    [("none", "DET/PRON NOUN/VERB"), ("no-verbs", "DET NOUN/VERB"), ("all", "DET NOUN")],
)
def test_scenarios(narrow, scenario, left):
    rules = "rule a: <> => keep upos=DET\nverb-rule b: <> => remove upos=VERB"
    assert narrow(rules, "o canto", scenario) == left


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_a_word_processor_saves_it(narrow, encoding):
    rules = "format 1\r\nset N = não | “,” # nota\r\nrule r:\r\n\t[form=$N]\xa0<> => keep upos=VERB"
    if encoding != "cp1252":
        rules = unicodedata.normalize("NFD", rules)
    assert narrow(rules, "não canto , canto", encoding=encoding) == "ADV VERB PUNCT VERB"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\nrule r: <Persn=1> => keep upos=X", "3: unknown field 'Persn'.*'Person'"),
        ("rule r: <>\n  => keep case=Nom", "2: case is one of nominative"),
        ("rule r: [upos=DET]\n => keep upos=X", "2: expected .* the target"),
        ("rule r: <> <> => keep upos=X", "1: expected '=>'"),
        ("rule r: [upos=DET <> => keep upos=X", "1: expected ']'"),
        ("rule r: <> => drop upos=X", "1: expected 'keep' or 'remove', found 'drop'"),
        ("rule r: <> => keep\n\n", "1: expected a test .* the end of the file"),
        ("rule r: <form=,> => keep upos=X", "1: unexpected ',': put it in quotes"),
        ('rule r: <form="a> => keep upos=X', "1: .*close the quotation"),
        ("rule r: <form=$NONE> => keep upos=X", "1: no set 'NONE'"),
        ("set A = a\nset A = b", "2: 'A' is defined twice"),
        ("# new\nformat 2", "2: this flexao reads format 1"),
    ],
)
def test_a_mistake_is_reported_with_its_line(narrow, text, message):
    with pytest.raises(FlexaoError, match=f"my.rules:{message}"):
        narrow(text, "o")


def test_an_unknown_scenario_is_refused():
    with pytest.raises(FlexaoError, match="none, no-verbs, all, not 'verbs'"):
        load_rules(None, "verbs")


STARTER = load_rules().text


@given(st.integers(0, len(STARTER)), st.integers(0, 9), st.text('[]<>=|&?$":.# \nor', max_size=3))
def test_any_slip_in_editing_gives_rules_or_a_line(place, cut, typed):
    try:
        assert parse_rules(STARTER[:place] + typed + STARTER[place + cut :], "f")
    except FlexaoError as error:
        assert str(error).split(":")[1].isdigit()
