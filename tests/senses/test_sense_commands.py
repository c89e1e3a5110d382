import json
import re

import pytest

from flexao.comparison.senses import Comparison, outcome
from flexao.errors import FlexaoError
from flexao.senses.classical import SYSTEMS, ClassicalSystems
from flexao.senses.corpus import read_sentences, read_split, read_verbs
from flexao.senses.meta_rules import read_meta_rules
from flexao.senses.noise import measure_noise
from flexao.senses.table import read_table


def test_compare_scores_every_system(cli, train_file, held_out_file):
    shown = cli("senses", "compare", "--train", train_file, "--test", held_out_file, "--json")
    results = json.loads(shown.stdout)
    assert (results["verbs"], results["ceiling"]) == (4, 75)
    assert set(SYSTEMS) <= set(results["systems"])
    mfs, learnt = results["systems"]["mfs"], results["systems"]["rules+tbl+mfs"]
    assert (mfs["accuracy"], mfs["wrongly"]) == (25, 3)
    assert (learnt["accuracy"], learnt["over_mfs"]["points"]) == (75, 50)
    assert learnt["interval"][0] < 75 < learnt["interval"][1]


def test_cross_validation_scores_each_verb_once(train_file):
    comparison = Comparison(read_verbs(train_file, None, "train"), read_meta_rules())
    comparison.cross_validate(6)
    results = comparison.results()
    assert results["verbs"] == 24
    accuracy = {name: own["accuracy"] for name, own in results["systems"].items()}
    assert (accuracy["mfs"], accuracy["rules+tbl+mfs"], accuracy["maxent"]) == (50, 100, 100)


def test_naive_bayes_follows_enough_evidence(verb):
    train = [verb("count", label="count")] * 60 + [verb("rely", label="rely")] * 40
    assert ClassicalSystems(train, []).disambiguate("nb", verb("rely", "pai")) == ["rely"]


def test_a_classifier_cannot_bring_back_what_the_rules_removed(verb, table_file):
    train = [verb("rely", label="count")] * 5 + [verb("tell", label="tell")]
    systems = ClassicalSystems(train, read_meta_rules(), read_table(table_file))
    assert systems.disambiguate("nb", verb("rely")) == ["count"]
    assert systems.disambiguate("rules+nb", verb("rely")) == ["rely"]


@pytest.mark.parametrize(
    ("left", "expected"), [("a", "fully"), ("ab", "partly"), ("bc", "wrongly"), ("abc", "not")]
)
def test_outcomes(verb, left, expected):
    assert outcome(verb("count", label="a"), "abc", left) == expected


def test_an_induced_table_serves_without_the_treebank(cli, clause, train_file, tmp_path):
    table = tmp_path / "induced.tsv"
    cli("senses", "induce", "--train", train_file, "-o", table)
    text = "# note = kept\n" + clause("rely", "tempo")
    shown = cli("senses", "apply", "--system", "rules+mfs", "--table", table, stdin=text)
    assert shown.stdout == "# note = kept\n" + clause("rely", "tempo", "rely")


def test_apply_lists_what_is_left_in_place_of_an_old_label(cli, clause, table_file, write):
    meta = write("meta.txt", "rule d\nkeep has Prep1=0\ndrop lacks Prep1=0\nif obj\n")
    options = ("--system", "rules", "--table", table_file, "--meta-rules", meta)
    shown = cli("senses", "apply", *options, stdin=clause("count", "ovo", "old"))
    assert re.findall(r"Senses?=.*", shown.stdout) == ["Senses=count,tell"]


def test_apply_needs_trees_and_keeps_the_old_output(cli, clause, table_file, write):
    out = write("out.conllu", "before")
    flat = write("flat.conllu", clause("count", "ovo").replace("2\tobj", "_\t_"))
    options = ("--system", "mfs", "--table", table_file, "-o", out)
    assert "need trees" in cli("senses", "apply", flat, *options, fails=True).stderr
    assert out.read_text() == "before"


def test_rules_and_report_show_origins(cli, train_file, write):
    meta = write("m.txt", "\nrule p\nkeep has Prep*=$p\ndrop lacks Prep*=$p\nif obl[prep=$p]\n")
    options = ("--train", train_file, "--meta-rules", meta)
    listing = cli("senses", "rules", "contar", "--tbl", *options).stdout
    assert "keep rely, drop count if obl[prep=com]\n     from p (m.txt:2); fired 6" in listing
    assert re.search(r"p \(m.txt:2\) +2 +2 +12 +0 +100", cli("senses", "report", *options).stdout)


def test_a_misspelt_property_gets_a_warning(cli, table_file, write):
    meta = write("m.txt", "\nrule p\nkeep has Prep*=$p, N1=Hum\ndrop lacks N1=Hmu\nif obl\n")
    (warning,) = cli(
        "senses", "rules", "--table", table_file, "--meta-rules", meta
    ).stderr.splitlines()
    assert "m.txt:2: rule 'p' names 'N1=Hmu'" in warning


def test_a_missing_data_folder_is_named(cli, tmp_path):
    assert str(tmp_path) in cli("senses", "induce", "--data", tmp_path, fails=True).stderr


def test_labels_from_another_inventory_are_refused(verb, table_file):
    with pytest.raises(FlexaoError, match="no training label is a sense in the table"):
        ClassicalSystems([verb("count", label="32PL")], [], read_table(table_file))


def test_labels_join_on_sentence_and_word(clause, write, tmp_path):
    for folder in ("bosque", "senses"):
        (tmp_path / folder).mkdir()
    treebank = "".join(f"# sent_id = {name}\n" + clause("count", "ovo") for name in "abc")
    write("bosque/pt_bosque-ud-dev.conllu", treebank)
    labels = "# sent_id = c\n1-2\t_\n1\t_\n2\tcount.01\n3\t_\n\n# sent_id = a\n1\t_\n2\ttell.01\n"
    write("senses/pt_bosque-up-dev.conllup", labels)
    (sentence,) = read_split(tmp_path, "dev")
    assert (sentence.comment("sent_id"), sentence.senses) == ("c", {1: "count.01"})
    write("senses/pt_bosque-up-dev.conllup", labels + "4\t_\n")
    with pytest.raises(FlexaoError, match="conllup:10: word 4 is out of order"):
        read_split(tmp_path, "dev")


def test_noise_counts_twins_that_disagree(clause, write):
    text = "".join(clause("count", "ovo", label) for label in "aab") + clause("rely", "pai")
    unlabelled, _, once, twins, _ = measure_noise(read_sentences(write("n", text), None, "train"))
    assert [share[1:] for share in (unlabelled, once)] == [(1, 4), (1, 2)]
    assert twins.part / twins.whole == pytest.approx(2 / 3)


def test_learnt_rules_beat_the_most_frequent_sense_on_bosque(data):
    train = read_verbs(None, data, "train")
    comparison = Comparison(train, read_meta_rules(), systems=["mfs", "rules+tbl+mfs"])
    comparison.hold_out(read_verbs(None, data, "dev"))
    results = comparison.results()
    assert (results["verbs"], results["systems"]["mfs"]["accuracy"]) == (1077, 75.86)
    assert results["systems"]["rules+tbl+mfs"]["over_mfs"]["points"] > 0
