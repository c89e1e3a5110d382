import pytest

from flexao.evaluation.genre_labels import partly_labelled
from flexao.words import Features, Reading

PAST = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
LABELS = (
    "chat\tDeu-me o gato.\t0 6 dar V:perf-3s\t0 6 _ C:dat\t7 8 _ F\t9 13 gato N:ms\n"
    "law\tNós cantávamos.\t0 3 _ F\t4 14 cantar V:pres-1p\n"
)


@pytest.fixture
def labels(tmp_path):
    (path := tmp_path / "labels.tsv").write_text(LABELS, "utf-8")
    return path


@pytest.mark.parametrize(
    ("answer", "word", "right"),
    [
        ("ser V:perf-3s", f"foi ser AUX {PAST}", True),
        ("ir V:perf-3s", f"foi ser AUX {PAST}", False),
        ("ir|ser V:perf-1s|V:perf-3s", f"foi Ser VERB {PAST}", True),
        ("ler V:imper-3s", "leia ler VERB Mood=Sub|Number=Sing|Person=3|Tense=Pres", True),
        ("ler V:spres-3s", "leia ler VERB Mood=Imp|Number=Sing|Person=3", False),
        ("ler V:inf", "ler ler VERB Number=Sing|Person=3|VerbForm=Inf", True),
        ("ler V:inf", "lerem ler VERB Number=Plur|Person=3|VerbForm=Inf", False),
        ("ler V:part-fs", "lida lido ADJ Gender=Fem|Number=Sing", True),
        ("ler V:part-fs", "lida lida NOUN Gender=Fem|Number=Sing", False),
        ("ler V:part-ms", "lido ler VERB VerbForm=Part", True),
        ("lido A:fs", "lida ler VERB VerbForm=Part", False),
        ("útil A:-s", "útil útil ADJ Number=Sing", True),
        ("casinha N:fs", "casinha casa NOUN Gender=Fem|Number=Sing", True),
        ("_ F", "como como ADV", True),
        ("_ F", "Como Como PROPN", False),
        ("_ C:dat", "me eu PRON Case=Dat", True),
        ("_ C:dat", "me eu PRON Case=Dat Pp..1s=.r==", False),
        ("_ C:ref", "me eu PRON Case=Acc|Reflex=Yes", True),
    ],
)
def test_what_a_label_accepts(run_json, write_corpus, tmp_path, answer, word, right):
    form = word.split()[0]
    (path := tmp_path / "one.tsv").write_text(f"x\t{form}\t0 {len(form)} {answer}\n", "utf-8")
    result = run_json("evaluate", path, "--predicted", write_corpus("other.conllu", word))
    assert result["per_thousand"]["all"] == (0 if right else 1000)


def test_a_model_is_scored_by_genre(run, run_json, labels, tiny_model):
    result = run_json("evaluate", labels, "--model", tiny_model, "--errors")
    assert result["words"] == {"all": 6, "chat": 4, "law": 2}
    assert (result["per_thousand"]["law"], result["case"]["total"]) == (500, 1)
    assert [(e["line"], e["found"]) for e in result["errors"]][-1] == (2, "cantar V:impf-1p")
    assert "V:impf-1p" in run("evaluate", labels, "--model", tiny_model, "--errors").out


def test_the_labels_go_on_the_words_of_each_token(labels):
    sentence, (verb, clitic, *_, stop) = next(partly_labelled(labels))
    assert sentence.comment("genre") == "chat" and not stop
    assert verb[0].admits(Reading("dar", "VERB", Features(PAST)))
    assert clitic[0].case == {"dative"}


@pytest.mark.parametrize("cell", ["4 14 cantar V:past-1p", "4 99 _ F", "4 14 cantar"])
def test_a_malformed_label_names_its_line(refusal, labels, tiny_model, cell):
    labels.write_text(LABELS.replace("4 14 cantar V:pres-1p", cell), "utf-8")
    assert "labels.tsv:2: " in refusal("evaluate", labels, "--model", tiny_model)
