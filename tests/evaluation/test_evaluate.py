from unicodedata import normalize

import numpy as np
import pytest

from flexao.evaluation.report import calibration

FINITE = "Mood=Ind|Number=Sing|Person={}|Tense=Past|VerbForm=Fin"
PRONOUN = "Gender=Masc|Number=Sing|Person=3|PronType=Prs"


def test_breakdowns_worked_out_by_hand(run_json, write_corpus):
    gold = write_corpus(
        "gold.conllu",
        f"eu eu PRON; disse dizer VERB {FINITE.format(1)}",
        f"Rita Rita PROPN Gender=Fem; cantou cantar VERB {FINITE.format(3)}",
        comments=["# sent_id = CP9001-1", "# sent_id = CF9001-1"],
    )
    predicted = write_corpus(
        "predicted.conllu",
        f"eu eu PRON; disse dizer VERB {FINITE.format(3)}",
        f"Rita rita PROPN Gender=Masc; cantou cantar VERB {FINITE.format(3)}",
    )
    report = run_json("evaluate", gold, "--predicted", predicted)
    assert (report["UPOS"], report["UFeats"], report["IFtag"]) == (100, 50, 50)
    assert {head: found["all"]["accuracy"] for head, found in report["heads"].items()} == {
        **{"category": 100, "mood-tense-number": 100, "person": 50},
        **{"gender": 0, "lemma": 75, "case": None},
    }
    groups = report["groups"]
    assert (groups["European"]["FullVerb"], groups["Brazilian"]["FullVerb"]) == (0, 100)
    assert (groups["ambiguous verbs"]["words"], groups["ambiguous verbs"]["IFtag"]) == (1, 0)


def test_case_is_read_from_string_tags_and_counted_as_pinto_does(run_json, write_corpus, tmp_path):
    gold = tmp_path / "gold.conllu"
    rows = [
        "1 Eu eu PRON _ Case=Nom|Number=Sing|Person=1|PronType=Prs 2 nsubj _ _",
        f"2 gostei gostar VERB _ {FINITE.format(1)} 0 root _ _",
        "3 de de ADP _ _ 4 case _ _",
        f"4 ele ele PRON _ {PRONOUN} 2 obl _ _",
    ]
    gold.write_text("\n".join(rows).replace(" ", "\t") + "\n\n")
    predicted = write_corpus(
        "predicted.conllu",
        "Eu eu PRON _ Pp..1s=.n==; gostei gostar VERB; de de ADP; ele ele PRON _ Pp..3sm.n==",
    )
    found = run_json("evaluate", gold, "--predicted", predicted)["case"]["nominative/oblique"]
    assert (found["all"]["right"], found["all"]["total"]) == (1, 2)
    assert (found["ambiguous"]["right"], found["ambiguous"]["cases"]["oblique"]["total"]) == (0, 1)


def test_calibration_error_weighs_each_bin_by_its_words():
    found = calibration([1.0, 0.9, 0.95, 0.5], np.array([True, True, True, False]))
    assert found["error"] == pytest.approx(100 * (0.15 + 0.5) / 4)
    assert [b["words"] for b in found["bins"]] == [1, 3]


def test_a_model_scores_as_its_output_does(run, run_json, tiny_corpus, tiny_model, tmp_path):
    predicted = tmp_path / "predicted.conllu"
    predicted.write_text(run("tag", tiny_corpus, "--model", tiny_model).out, encoding="utf-8")
    direct = run_json("evaluate", tiny_corpus, "--model", tiny_model)
    through_file = run_json("evaluate", tiny_corpus, "--predicted", predicted)
    for name in ("UPOS", "UFeats", "Lemmas", "FullVerb", "heads", "case"):
        assert direct[name] == through_file[name]
    assert direct["groups"]["unknown"]["words"] == 0
    assert direct["mask"]["ceiling"] >= direct["groups"]["all"]["Reading"]
    assert direct["mask"]["ceiling_without_slips"] >= direct["mask"]["ceiling"]
    assert 0 <= direct["calibration"]["error"] < 100
    assert "mood-tense-number" in run("evaluate", tiny_corpus, "--model", tiny_model).out


def test_keep_upos_gives_the_category(run_json, write_corpus, tiny_model):
    gold = write_corpus("gold.conllu", "de de NOUN; a a INTJ")
    assert run_json("evaluate", gold, "--model", tiny_model)["UPOS"] == 0
    assert run_json("evaluate", gold, "--model", tiny_model, "--keep", "upos")["UPOS"] == 100


def test_raw_segments_the_text_itself(run_json, write_corpus, tiny_model):
    gold = write_corpus("gold.conllu", "Chove chover VERB; hoje. hoje ADV")
    assert run_json("evaluate", gold, "--model", tiny_model, "--raw")["Words"] == 40


def test_a_corpus_with_its_own_tagset_and_no_lemmas(run, run_json, refusal, tiny_model, tmp_path):
    gold, config = tmp_path / "gold.txt", tmp_path / "frequent.toml"
    gold.write_text("O/ART gato/N dorme/V\nA/ART gata/N mia/V\n")
    config.write_text('system = "frequent"\n[data]\ndev = ""\n')
    run("train", config, "--train", gold, "--out", tmp_path / "own")
    report = run_json("evaluate", gold, "--model", tmp_path / "own")
    assert (report["UPOS"], report["Lemmas"], report["UFeats"]) == (100, None, None)
    assert "no lemmas" in run("evaluate", gold, "--model", tmp_path / "own").out
    assert "a tagset of its own" in refusal("evaluate", gold, "--model", tiny_model)


def test_bad_input_is_explained(cli, refusal, write_corpus, tiny_corpus, tmp_path):
    assert "absent.conllu" in cli("evaluate", tmp_path / "absent.conllu", fails=True).stderr
    (tmp_path / "empty.conllu").touch()
    assert "no tagged words" in refusal("evaluate", tmp_path / "empty.conllu")
    other = write_corpus("other.conllu", "sol sol NOUN")
    assert "other.conllu: the prediction is not of the gold text" in refusal(
        "evaluate", tiny_corpus, "--predicted", other
    )
    assert "--model" in refusal("evaluate", other, "--predicted", other, "--model", "fast")
    assert "--keep" in refusal("evaluate", other, "--raw", "--keep", "upos")


def test_cases_list_their_failures(run, run_json, tiny_model, tmp_path):
    cases = tmp_path / "cases.tsv"
    cases.write_text(
        "# a comment\n"
        "Nós cantávamos bem.\tcantávamos\tcantar\tTense=Imp Person=1 upos=VERB\n"
        "Nós cantávamos bem.\tcantávamos\tcantar\tTense=Imp Person=2\n"
        "Nós cantávamos bem.\tmal\tmal\n"
        '"#sol Vi ""isto"" e vi aquilo e isto."\tisto#2\t\tupos=PRON\n',
        encoding="utf-16",
    )
    result = run_json("evaluate", cases, "--model", tiny_model)
    assert (result["right"], result["total"]) == (2, 4)
    assert [(f["line"], f["found"]) for f in result["failures"]] == [
        (3, {"Person": "1"}),
        (4, {"words": "Nós cantávamos bem ."}),
    ]
    assert "Person=2" in run("evaluate", cases, "--model", tiny_model).out


def test_a_header_may_reorder_and_add_columns(run_json, tiny_model, tmp_path):
    cases = tmp_path / "cases.tsv"
    cases.write_text("id\tmust hold\tWord\tSentence\n7\tPerson=1\tcantei\tJá cantei.\n", "cp1252")
    assert run_json("evaluate", cases, "--model", tiny_model)["right"] == 1


def test_a_malformed_case_names_its_line(refusal, tmp_path):
    cases = tmp_path / "cases.tsv"
    cases.write_text("Ela saiu.\tsaiu\tsair\nEla saiu.\tsaiu\tsair\tpast\n")
    assert "cases.tsv:2: 'past'" in refusal("evaluate", cases)


def test_a_vertical_corpus_is_not_taken_for_cases(run_json, tmp_path):
    gold = tmp_path / "gold.tsv"
    gold.write_text("Ela\tPRON\nsaiu\tVERB\n\n")
    assert run_json("evaluate", gold, "--predicted", gold)["UPOS"] == 100


@pytest.mark.parametrize(("name", "mark"), [("a.tsv", ";"), ("a.csv", ","), ("a.csv", "\t")])
def test_cases_are_counted_by_kind_whatever_the_delimiter(
    run_json, tiny_model, tmp_path, name, mark
):
    rows = [
        "Hard cases",
        "kind|sentence|word|lemma|must hold",
        'person|"Sim, já cantei; e tu?"|cantei||Person=1',
        "person|Já cantei.|cantei||Person=2",
        "lemma|Já cantei.|cantei|cantar|",
    ]
    (tmp_path / name).write_text("\n".join(rows).replace("|", mark), "utf-8")
    kinds = run_json("evaluate", tmp_path / name, "--model", tiny_model)["kinds"]
    assert {kind: found["accuracy"] for kind, found in kinds.items()} == {
        "lemma": 100,
        "person": 50,
    }


def test_an_unknown_header_of_cases_is_told_the_right_one(refusal, tmp_path):
    (cases := tmp_path / "a.tsv").write_text(
        "frase\tpalavra\tlema\nJá saiu.\tsaiu\tsair\n", "utf-8"
    )
    assert "a.tsv:1: the header must name the columns sentence, word," in refusal("evaluate", cases)


def test_decomposed_gold_scores_and_trains_as_composed(run, run_json, write_corpus, tmp_path):
    words = "Não não ADV; pôs pôr VERB; maçãs maçã NOUN"
    gold, config = write_corpus("nfd.conllu", normalize("NFD", words)), tmp_path / "frequent.toml"
    composed = write_corpus("nfc.conllu", words)
    assert run_json("evaluate", gold, "--predicted", composed)["Lemmas"] == 100
    config.write_text('system = "frequent"\n[data]\ndev = ""\n')
    run("train", config, "--train", gold, "--out", tmp_path / "model")
    assert run_json("evaluate", composed, "--model", tmp_path / "model")["Lemmas"] == 100
