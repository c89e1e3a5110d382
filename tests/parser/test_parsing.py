import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import flexao
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.corpus import read_corpus
from flexao.neural.parser.decode import is_tree
from flexao.neural.parser.stored import PARSER_FILE, read_parser, write_parser
from flexao.neural.runtime.onnx import OnnxBackend

FIXTURES = Path(__file__).parents[1] / "fixtures"
TEXT = "A menina comprou um livro novo."
ARCS = [(2, "det"), (3, "nsubj"), (0, "root"), (5, "det"), (3, "obj"), (5, "amod"), (3, "punct")]


def arcs(sentence):
    return [(word.head, word.deprel) for word in sentence.words]


def well_formed(sentence):
    heads = [head - 1 if head else word for word, head in enumerate(sentence.tree.heads)]
    return is_tree(heads) and all((not head) == (name == "root") for head, name in arcs(sentence))


def test_a_parser_of_the_first_format_still_parses(model, tiny_corpus):
    gold = read_corpus(tiny_corpus)
    parsed = flexao.load(model, parse=True).tag_words(sentence.forms for sentence in gold)
    assert list(map(arcs, parsed.sentences)) == list(map(arcs, gold))


def test_parsing_changes_no_tag(model):
    text = f"{TEXT} Vc nao viu _aquelle_ homem?"
    with_trees, plain = (flexao.load(model, parse=parse)(text) for parse in (True, False))
    assert [s.readings for s in with_trees.sentences] == [s.readings for s in plain.sentences]
    assert {(word.head, word.deprel) for word in plain.words} == {(None, None)}


def test_the_encoder_runs_once(model, monkeypatch):
    tagger, runs, run = flexao.load(model, parse=True), [], OnnxBackend._run
    monkeypatch.setattr(OnnxBackend, "_run", lambda *given: runs.append(1) or run(*given))
    assert arcs(tagger(TEXT).sentences[0]) == ARCS
    assert len(runs) == 1


def test_any_words_get_a_tree_that_no_other_sentence_affects(model, tiny_corpus):
    words = [form for sentence in read_corpus(tiny_corpus) for form in sentence.forms]
    words += ["_", "_", "[1]", "²", "😀", "xyzzy"] * 4
    random = np.random.default_rng(0)
    sentences = [random.choice(words, random.integers(1, 30)).tolist() for _ in range(80)]
    sentences += [["_"], ["_", "_"], ["_", "sim"], ["[1]", "sim", "_"]]
    tagger = flexao.load(model, parse=True)
    together = tagger.tag_words([[], *sentences]).sentences[1:]
    assert all(map(well_formed, together))
    alone = [tagger.tag_words([sentence]).sentences[0] for sentence in sentences]
    assert list(map(arcs, alone)) == list(map(arcs, together))


def test_markup_hangs_from_the_word_that_it_marks(model):
    words = ["A", "_", "menina", "_", "[1]", "comprou", "um", "livro", "novo", "."]
    parsed = flexao.load(model, parse=True).tag_words([words]).sentences[0]
    assert [word.head for word in parsed.words] == [3, 3, 6, 3, 3, 0, 8, 6, 8, 6]
    assert [parsed.words[index].deprel for index in (1, 2, 3)] == ["punct", "nsubj", "punct"]


def test_a_sentence_too_long_to_score_whole_is_still_one_tree(model):
    words = ["A", "menina", "comprou", "um", "livro", "novo", ","] * 300
    parsed = flexao.load(model, parse=True).tag_words([words]).sentences[0]
    assert well_formed(parsed)
    far = [
        word
        for word, head in enumerate(parsed.tree.heads)
        if head and word // 700 != (head - 1) // 700
    ]
    assert len(far) == 2


def test_workers_parse_too(model, cli):
    text = f"{TEXT}\n\n" * 3000
    written = cli("tag", "--parse", "--model", model, "--threads", 2, stdin=text).stdout
    assert list(map(arcs, parse_conllu(written.splitlines()))) == [ARCS] * 3000


def test_queries_can_ask_for_relations(model, cli):
    found = cli(
        "count",
        "--parse",
        "--model",
        model,
        "--by",
        "word",
        "--where",
        '[deprel="obj"]',
        stdin=TEXT,
    )
    assert ([row.split("\t")[0] for row in found.stdout.splitlines()[1:]], found.stderr) == (
        ["livro"],
        "",
    )


def test_the_parser_is_left_alone_until_asked_for_and_needs_no_torch(model):
    program = (
        "import sys, flexao\n"
        "for parse in (False, True):\n"
        "    flexao.load(sys.argv[1], parse=parse)('Ela saiu.')\n"
        "    print('flexao.neural.parser' in sys.modules, 'torch' in sys.modules)"
    )
    shown = subprocess.run([sys.executable, "-c", program, model], capture_output=True, text=True)
    assert shown.stdout.split() == ["False", "False", "True", "False"], shown.stderr


def test_a_model_without_a_parser_says_how_to_train_one(unparsed, cli):
    refusal = cli("tag", "--parse", "--model", unparsed, stdin=TEXT, fails=True).stderr
    assert f"flexao train-parser --model {unparsed}" in refusal


def test_a_classical_system_cannot_parse():
    with pytest.raises(flexao.FlexaoError, match="needs a neural model"):
        flexao.load(FIXTURES / "checkpoints-v1" / "hmm", parse=True)


def test_another_encoders_parser_is_refused(model, tmp_path):
    write_parser(read_parser(model / PARSER_FILE)._replace(encoder_id="0"), model / PARSER_FILE)
    with pytest.raises(flexao.FlexaoError, match="another model's encoder; train one"):
        flexao.load(model, parse=True)


def test_a_newer_format_is_refused(model):
    description = json.dumps({"format_version": 2}).encode()
    np.savez(model / PARSER_FILE, description=np.frombuffer(description, np.uint8))
    with pytest.raises(flexao.FlexaoError, match="format version 2 needs a newer flexao"):
        flexao.load(model, parse=True)


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "graph", "labeller"])
def test_a_damaged_parser_is_named_and_does_not_stop_tagging(model, damage):
    path = model / PARSER_FILE
    whole, stored = path.read_bytes(), read_parser(path)
    if damage in ("graph", "labeller"):
        write_parser(stored._replace(**{damage: getattr(stored, damage)[:9]}), path)
    else:
        half = whole[: len(whole) // 2]
        flipped = half + bytes([whole[len(half)] ^ 1]) + whole[len(half) + 1 :]
        path.write_bytes({"empty": b"", "cut": half, "flipped": flipped}[damage])
    with pytest.raises(flexao.FlexaoError, match=r"parser\.npz: damaged parser"):
        flexao.load(model, parse=True)
    assert flexao.load(model)(TEXT).words
