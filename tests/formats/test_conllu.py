import gzip
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao import FlexaoError, Reading
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.corpus import read_corpus

SAMPLE = """\
# newdoc id = praia
# sent_id = a
#text=Eu no mar, tu não.
0.1	_	_	_	_	_	_	_	0:root	_
1	Eu	eu	PRON	x	Person=1|Case=Nom	4	nsubj	4:nsubj	_
1.1	fico	ficar	VERB	_	_	_	_	0:root	CopyOf=-1
2-3	no	_	_	_	Typo=Yes	_	_	_	Note=a b
2	em	em	ADP	_	_	4	case	_	_
3	o	o	DET	_	_	4	det	_	_
4	10 000	_	NUM	_	_	0	root	_	Sense=x|SpaceAfter=No

1	#	#	SYM	_	_	_	_	_	_

"""
ROW = "\tmar\tmar\tNOUN\t_\t_\t0\troot\t_\t_\n"


def parse(text):
    return list(parse_conllu(text.splitlines(keepends=True), "f"))


def test_nothing_is_lost():
    assert "".join(write_conllu(parse(SAMPLE))) == SAMPLE


def test_the_treebanks_come_back_byte_for_byte(data):
    paths = [*data.rglob("*-dev.conllu"), *data.rglob("*-dev.conllu.gz")]
    assert paths
    for path in paths:
        stored = path.read_bytes()
        original = gzip.decompress(stored) if path.suffix == ".gz" else stored
        assert "".join(write_conllu(read_corpus(path))).encode() == original


def test_tagging_replaces_only_lemma_tags_and_features():
    sentence = parse(SAMPLE)[0].tagged([Reading("ah", "INTJ")] * 4, lambda index: [])
    sentence.senses[3] = "contar.01"
    expected = []
    for line in SAMPLE.partition("\n\n")[0].split("\n"):
        cells = line.split("\t")
        if cells[0].isdecimal():
            cells[2:6] = ["ah", "INTJ", Reading("ah", "INTJ").tag, "_"]
        expected.append("\t".join(cells).replace("Sense=x", "Sense=contar.01"))
    assert list(write_conllu([sentence])) == ["\n".join(expected) + "\n\n"]


def test_padding_and_loose_blank_lines_are_forgiven():
    padded = "\n" + SAMPLE.replace("\n\n", "\n \n\n").replace("\n", "\t\t\r\n").rstrip()
    assert parse(padded) == parse(SAMPLE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\tmar\tmar\n", "f:1: expected 10 .* found 3"),
        (f"1{ROW}".replace("\t", " "), "f:1: .*spaces"),
        (f"1{ROW}3{ROW}", "f:2: expected the ID 2"),
        (f"1{ROW}1{ROW}", "f:2: .*blank line"),
        (f"1{ROW}# text = a\n", "f:2: a comment inside"),
        (f"1-2{ROW}1{ROW}\n", "f:3: .*before word 2"),
        (f"2-1{ROW}", "f:1: the range 2-1"),
        (f"1{ROW}".replace("NOUN", ""), "f:1: the UPOS column is empty"),
        (f"1{ROW}".replace("0", "x"), "f:1: HEAD"),
        ("1\ta\ta\tX\t_\tFem\t_\t_\t_\t_\n", "f:1: FEATS"),
        (f"1{ROW}\n# text = a\n", "f:3: .*cut short"),
        ("".join(f"{n}{ROW}" for n in range(1, 10_002)), "f:10001: .*10,000 words"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_are_named_with_their_line(text, message):
    with pytest.raises(FlexaoError, match=message):
        parse(text)


@given(st.integers(0, len(SAMPLE)), st.integers(0, 12), st.text("\t\n 1-._#=", max_size=3))
def test_damage_is_refused_or_read_consistently(place, removed, inserted):
    sentences = []
    with suppress(FlexaoError):
        sentences = parse(SAMPLE[:place] + inserted + SAMPLE[place + removed :])
    assert parse("".join(write_conllu(sentences))) == sentences
