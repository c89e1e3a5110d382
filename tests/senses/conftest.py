"""A treebank of `contar` in three senses, written for these tests and model-labelled."""

import pytest

from flexao.formats.conllu_reader import parse_conllu
from flexao.senses.corpus import verbs_of

FINITE = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
SUBJECT = "Rita Rita PROPN _ 2 nsubj"
COMPLEMENTS = {
    "count": ["{0}s {0} NOUN Number=Plur 2 obj"],
    "rely": ["com com ADP _ 4 case", "{0} {0} NOUN Number=Sing 2 obl"],
    "tell": ["que que SCONJ _ 4 mark", f"{{0}} {{0}} VERB {FINITE} 2 ccomp"],
}
TABLE = """\
lemma\tsense\tN0\tPrep1\tN1\tvse\texample
contar\tcount\tHum\t0\tnHum, Npl\t-\tA Rita contou as moedas.
contar\trely\tHum\tcom\tHum, nHum\t-\tA Rita contou com o irmão.
contar\ttell\tHum\t0\tQueF\t-\tA Rita contou que chovia.
"""


def clause(shape, word, label=None):
    """`Rita contou ...` as CoNLL-U, with the complement that is typical of the sense `shape`."""
    rows = [SUBJECT, f"contou contar VERB {FINITE} 0 root"]
    rows += [row.format(word) for row in COMPLEMENTS[shape]]
    lines = []
    for number, row in enumerate(rows, 1):
        form, lemma, upos, feats, head, deprel = row.split()
        misc = f"Sense={label}" if label and number == 2 else "_"
        lines.append(
            "\t".join([str(number), form, lemma, upos, "_", feats, head, deprel, "_", misc])
        )
    return "\n".join(lines) + "\n\n"


@pytest.fixture(name="clause", scope="session")
def clause_fixture():
    return clause


@pytest.fixture(scope="session")
def verb():
    def make(shape, word="livro", label=None):
        (sentence,) = parse_conllu(clause(shape, word).splitlines(True))
        sentence.senses = {1: label} if label else {}
        return verbs_of(sentence)[0]

    return make


@pytest.fixture
def write(tmp_path):
    def to_file(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return to_file


@pytest.fixture
def table_file(write):
    return write("verbs.tsv", TABLE)


@pytest.fixture
def train_file(write):
    rounds = [("moeda", "apoio", "choveu"), ("voto", "ajuda", "saiu"), ("dia", "sorte", "venceu")]
    text = "".join(
        clause(shape, word, shape)
        for counted, support, event in rounds * 2
        for shape, word in (
            ("count", counted), ("count", "carta"), ("rely", support), ("tell", event),
        )
    )  # fmt: skip
    return write("train.conllu", text)


@pytest.fixture
def held_out_file(write):
    """The last label is a sense that training lacks."""
    cases = [("count", "ovo", "count"), ("rely", "tempo", "rely"), ("tell", "nevou", "tell")]
    cases.append(("count", "ponto", "matter"))
    return write("held-out.conllu", "".join(clause(*case) for case in cases))
