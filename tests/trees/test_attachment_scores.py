import json
import random
from pathlib import Path

import pytest

import flexao
from flexao.formats.conllu_reader import parse_conllu

udeval = pytest.importorskip("udtools.udeval")


def official(gold, system):
    scores = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, system)))
    return {name: round(100 * scores[name].f1, 2) for name in ("UAS", "LAS", "Words")}


def ours(run, *arguments):
    scores = json.loads(run("evaluate", *arguments, "--json"))
    return {name: scores[name] for name in ("UAS", "LAS", "Words") if name in scores}


def with_random_trees(sentences, seed, path):
    chance = random.Random(seed)
    for sentence in sentences:
        heads = [chance.randint(max(1, n - 1), n) if n else 0 for n in range(len(sentence.forms))]
        relations = ["obl", "obl:agent", "dep", "obj"]
        sentence.attach(heads, [chance.choice(relations) if h else "root" for h in heads])
    Path(path).write_text(flexao.Document(sentences).to_conllu(), "utf-8")
    return path


@pytest.mark.parametrize("cut", ["the same", "other sentences", "other words"])
def test_a_parsed_file_scores_as_by_the_official_scorer(run, parser, cut):
    text = "O gato do Rui comeu peixe. Ela viu-o no jardim, à tarde. Não gosta dele. " * 3
    doc = parser(text)
    gold = with_random_trees(doc.sentences, 1, "gold.conllu")
    if cut == "other words":
        doc = parser.tag_words([text.split()[:8], text.split()[8:]])
    elif cut == "other sentences":
        doc = flexao.Document(list(parser.tag_sentences(parser.segmenter.lines([text]))))
    system = with_random_trees(doc.sentences, 2, "system.conllu")
    wanted = official(gold, system)
    assert 0 < wanted["LAS"] < wanted["UAS"] < 100
    assert ours(run, gold, "--predicted", system) == wanted


@pytest.mark.parametrize("raw", [False, True])
def test_a_model_scores_as_by_the_official_scorer(run, tiny_corpus, raw):
    sentences = list(parse_conllu(tiny_corpus.read_text("utf-8").splitlines()))[:20]
    gold = with_random_trees(sentences, 1, "gold.conllu")
    Path("gold.txt").write_text(" ".join(sentence.text for sentence in sentences), "utf-8")
    run("tag", "gold.txt" if raw else gold, "--parse", "-o", "system.conllu")
    assert ours(run, gold, "--parse", *["--raw"] * raw) == official(gold, "system.conllu")


def test_trees_that_only_passed_through_are_not_scored_unasked(run):
    run("tag", "a.txt", "--parse", "-o", "gold.conllu")
    assert "LAS" not in ours(run, "gold.conllu")
    assert "LAS" not in ours(run, "gold.conllu", "--predicted", "gold.conllu")
    assert ours(run, "gold.conllu", "--predicted", "gold.conllu", "--parse")["LAS"] == 100

    run("tag", "a.txt", "-o", "bare.conllu")
    for arguments in (["bare.conllu"], ["gold.conllu", "--predicted", "bare.conllu"]):
        run("evaluate", *arguments, "--parse")
        assert "bare.conllu: sentence '1' lacks a usable HEAD" in f"{run.error}{run.stderr}"
