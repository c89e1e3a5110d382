import pickle

import pytest

from flexao import Document, Sentence
from flexao.formats.conllu_reader import parse_conllu
from flexao.senses.tree import build_tree

ENHANCED = """\
# sent_id = a
# text = Ela saiu
1	Ela	ela	PRON	_	_	0	root	0:root	Nota=1
1.1	vai	ir	VERB	_	_	_	_	1:conj	_
2	saiu	sair	VERB	_	_	1	acl	1.1:xcomp	_

"""


def read(text):
    return next(parse_conllu(text.splitlines()))


def parsed(sentence):
    copy = sentence.tagged(sentence.readings, lambda index: [])
    copy.attach([2, 0], ["nsubj", "root"])
    return copy


def arcs(sentence):
    return [(word.head, word.deprel) for word in sentence.words]


def test_a_parse_replaces_the_input_tree_in_the_copy_alone():
    given = read(ENHANCED)
    rows = [line.split("\t") for line in Document([parsed(given)]).to_conllu().splitlines()[2:-1]]
    assert [row[6:] for row in rows] == [["2", "nsubj", "_", "Nota=1"], ["0", "root", "_", "_"]]
    assert Document([given]).to_conllu() == ENHANCED
    assert arcs(given) == [(0, "root"), (1, "acl")]


@pytest.mark.parametrize("from_conllu", [True, False])
def test_a_parse_survives_pickling_and_is_seen_by_all(from_conllu):
    given = read(ENHANCED)
    if not from_conllu:
        given = Sentence(given.forms, readings=given.readings)
        assert arcs(given) == [(None, None)] * 2
    sentence = pickle.loads(pickle.dumps(parsed(given)))
    assert arcs(sentence) == [(2, "nsubj"), (0, "root")]
    assert arcs(read(Document([sentence]).to_conllu())) == arcs(sentence)
    assert build_tree(sentence)[0].head.form == "saiu"


def test_parsed_conllu_gets_the_comments_that_ud_asks_for():
    bare = read(ENHANCED.split("\n", 2)[2])
    assert Document([parsed(bare)]).to_conllu().startswith("# sent_id = 1\n# text = Ela saiu\n1\t")


def test_a_tree_must_fit_its_sentence():
    with pytest.raises(ValueError, match="each word"):
        Sentence(["Sim"]).attach([2, 0], ["nsubj", "root"])
