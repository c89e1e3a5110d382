from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.senses.conditions import parse_condition
from flexao.senses.corpus import verbs_of
from flexao.senses.induction import induce_table
from flexao.senses.meta_rules import read_meta_rules
from flexao.senses.rules import SenseRule, apply_rules, generate_rules
from flexao.senses.table import Sense, read_table
from flexao.senses.tbl import learn_order

SENSES = ["count", "rely", "tell"]
TOKENS = ["obj", "self", "not", "and", "lemma", "!=", "$p", *'()[]{}|,="x']


@pytest.fixture(scope="module")
def rule(tmp_path_factory):
    """A rule of `contar` whose condition is `always`, `direct` or `com`."""
    conditions = {"always": "self", "direct": "obj", "com": "obl[prep=com]"}
    path = tmp_path_factory.mktemp("rules") / "meta.txt"
    path.write_text("".join(f"rule {n}\nkeep has x\nif {c}\n" for n, c in conditions.items()))
    metas = {meta.name: meta for meta in read_meta_rules(path)}
    return lambda keep, drop, when: SenseRule("contar", keep, drop, metas[when], ())


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("obl", True),
        ("obj", False),
        ("obj|obl[prep=com, class=Hum]", True),
        ("obl[class=Nloc|Ntime]", False),
        ("obl[lemma!=pai]", False),
        ('obl { case[lemma="Com"] }', True),
        ("obl { not case }", False),
        ("nsubj[side=before] and self[Tense=Past, passive=no]", True),
        ("obl or obj and ccomp", True),
        ("(obl or obj) and ccomp", False),
        ("head", False),
        ("any { head[lemma=contar] }", True),
    ],
)
def test_conditions(verb, condition, holds):
    assert parse_condition(condition)(verb("rely", "pai").node, {}) is holds


@given(st.lists(st.sampled_from(TOKENS)))
def test_a_condition_is_refused_or_runs(verb, tokens):
    with suppress(ValueError):
        assert parse_condition(" ".join(tokens))(verb("count").node, {}) in (True, False)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("# nothing\n", "holds no meta-rule"),
        ("if obj\n", ":1: 'if' comes before"),
        ("rule a\nkeep hsa vse\n", ":2: .*did you mean 'keep has'"),
        ("\nrule a\nkeep has vse\n", ":2: rule 'a' has no 'if'"),
        ("rule a\nif obj\n", ":1: rule 'a' needs one of"),
        ("rule a\nkeep has vse vdic\nif obj\n", ":2: 'vse vdic' is not a property"),
        ("rule a\nkeep has vse\nkeep has vdic\n", ":3: .*already has"),
        ("rule a\nkeep has vse\ndrop lacks N0=$x\nif obj\n", r":3: \$x gets no value"),
        ("rule a\nkeep has vse\nif obj[lemma=$x]\n", r":3: \$x gets no value"),
        ("rule a\nkeep has vse\n\nif objj\n", ":4: .*did you mean 'obj'"),
        ("rule a\nkeep has vse\nif obj[class=hum]\n", ":3: .*did you mean 'Hum'"),
        ("rule a\nkeep has vse\nif obj[upos=noun]\n", ":3: unknown upos value"),
        ("rule a\nkeep has vse\nif obj[lemma=a\n", ":3: expected ']'"),
        ("rule a\nkeep has vse\nif " + "(" * 2000, ":3: .*too deeply"),
        ("rule a\nkeep has vse\nif obj\n" * 2, ":4: .*already on line 1"),
        ("# flexao meta-rules 9\n", ":1: format version 9"),
    ],
)
def test_mistakes_name_their_line(write, text, complaint):
    with pytest.raises(FlexaoError, match=complaint):
        read_meta_rules(write("meta.txt", text))


def test_a_pair_must_hold_within_one_complement(write):
    text = "rule dative\n keep has Prep*=a & N*=Hum\n drop lacks Prep*=a & N*=Hum\n if iobj\n"
    table = {
        "dar": [
            Sense("together", frozenset({"Prep2=a", "N2=Hum"})),
            Sense("apart", frozenset({"Prep2=a", "N1=Hum"})),
        ]
    }
    (made,) = generate_rules(table, read_meta_rules(write("meta.txt", text)))["dar"]
    assert (made.keep, made.drop, made.origin.label) == ("together", "apart", "dative (meta.txt:1)")


def test_a_variable_takes_each_value_of_the_kept_sense(write):
    text = "rule p\n keep has Prep*=$p\n drop lacks Prep*=$p\n if obl[prep=$p]\n"
    table = {
        "votar": [
            Sense("a", frozenset({"Prep1=0", "Prep2=em", "Prep3=a favor de"})),
            Sense("b", frozenset({"Prep1=em"})),
        ]
    }
    rules = generate_rules(table, read_meta_rules(write("meta.txt", text)))["votar"]
    assert [made.condition for made in rules] == ['obl[prep="a favor de"]']


@pytest.mark.parametrize("sense", SENSES)
def test_built_in_meta_rules_tell_frames_apart(table_file, verb, sense):
    rules = generate_rules(read_table(table_file), read_meta_rules())["contar"]
    assert apply_rules(rules, verb(sense).node, SENSES) == [sense]


def last_verb(text, label):
    """Words are `form/UPOS/head/deprel`, and then any features."""
    lines = []
    for number, word in enumerate(text.split(), 1):
        form, upos, head, deprel, feats, *_ = *word.split("/"), "_"
        lines.append(f"{number}\t{form}\t{form}\t{upos}\t_\t{feats}\t{head}\t{deprel}\t_\t_\n")
    (sentence,) = parse_conllu(lines)
    sentence.senses = dict.fromkeys(range(len(lines)), label)
    return [verb for verb in verbs_of(sentence) if verb.lemma == "v"][-1]


V, PART = "v/VERB/0/root", "v/VERB/0/root/VerbForm=Part"
THAT = f"{V} que/SCONJ/3/mark ir/VERB/1/ccomp/VerbForm=Fin"


@pytest.mark.parametrize(
    ("name", "with_it", "without"),
    [
        ("dative-pronoun", f"{V} lhe/PRON/1/obj", f"{V} se/PRON/1/iobj"),
        ("locative", f"{V} ali/ADV/1/advmod", f"{V} bem/ADV/1/advmod"),
        ("locative", f"{V} em/ADP/3/case rua/NOUN/1/obl", f"{V} com/ADP/3/case rua/NOUN/1/obl"),
        ("agent-class", f"{PART} pai/NOUN/1/obl:agent", f"{PART} vento/NOUN/1/obl:agent"),
        ("agent-word", f"{PART} chuva/NOUN/1/obl:agent", f"{PART} vento/NOUN/1/obl:agent"),
        ("plural-human-subject", f"{V} povo/NOUN/1/nsubj", f"{V} pai/NOUN/1/nsubj"),
        (
            "plural-human-direct-complement",
            f"{V} pai/NOUN/1/obj mãe/NOUN/2/conj",
            f"{V} ovo/NOUN/1/obj/Number=Plur",
        ),
        (
            "plural-human-prepositional-complement",
            f"{V} com/ADP/3/case pai/NOUN/1/obl/Number=Plur",
            f"{V} com/ADP/3/case pai/NOUN/1/obl",
        ),
        ("passive-with-estar", "ficar/VERB/0/root v/VERB/1/xcomp/VerbForm=Part", PART),
        ("direct-complement-class", f"{THAT}|Mood=Sub", f"{THAT}|Mood=Ind"),
        (
            "direct-complement-class",
            f"{V} facto/NOUN/1/obj de/SCONJ/4/mark ir/VERB/2/acl",
            f"{V} facto/NOUN/1/obj",
        ),
    ],
)
def test_an_induced_table_feeds_each_meta_rule(name, with_it, without):
    marked, plain = last_verb(with_it, "marked"), last_verb(without, "plain")
    metas = [meta for meta in read_meta_rules() if meta.name == name]
    rules = generate_rules(induce_table([marked, plain] * 2), metas)["v"]
    assert apply_rules(rules, marked.node, ["plain", "marked"]) == ["marked"]
    assert "plain" in apply_rules(rules, plain.node, ["plain", "marked"])


@given(st.lists(st.permutations(SENSES)))
def test_the_last_sense_is_never_removed(rule, verb, orders):
    rules = [rule(keep, drop, "always") for keep, drop, _ in orders]
    assert apply_rules(rules, verb("count").node, SENSES)


def test_learning_puts_the_accurate_rule_first_and_prunes_the_poor(rule, verb):
    verbs = [verb("count", label="count")] * 9 + [verb("rely", label="rely")] * 4
    poor, rough, exact = (
        rule("rely", "count", "direct"),
        rule("count", "rely", "always"),
        rule("rely", "count", "com"),
    )
    learnt = learn_order({"contar": [poor, rough, exact]}, verbs)
    assert learnt.rules == {"contar": [exact, rough]}
    assert (learnt.trials[rough].fired, learnt.trials[rough].wrong) == (9, 0)
    report = learnt.report[rough.origin]
    assert (report.generated, report.kept, report.fired, report.wrong) == (1, 1, 13, 4)
    assert (learnt.report[poor.origin].kept, learnt.report[poor.origin].accuracy) == (0, 0)


def test_rules_of_verbs_that_the_corpus_lacks_follow_their_meta_rule(rule, verb):
    verbs = [verb("count", label="count"), verb("rely", label="rely")] * 2
    seen = [rule("rely", "count", "com"), rule("rely", "count", "direct")]
    unseen = [made._replace(lemma="jogar") for made in seen]
    assert learn_order({"contar": seen, "jogar": unseen}, verbs).rules["jogar"] == unseen[:1]
