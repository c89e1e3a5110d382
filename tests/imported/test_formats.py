import lzma
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.errors import FlexaoError
from flexao.lexicon import Lexicon
from flexao.lexicon.imported import open_lexicon

PRETERITE = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
SAME_IN_EVERY_FORMAT = {
    "tabs": "cação\tcação\tNOUN\tGender=Masc|Number=Sing\npôs\tpôr\tVERB\tTense=Past\n",
    "spaces": "# fish\ncação  cação  noun  number=sing|gender=masc\n\npôs pôr VERB\n",
    "spreadsheet": (
        'Lemma;Form;Notes;UPOS;Feats\n"cação";"cação";a fish;NOUN;Gender=Masc|Number=Sing\n'
        ";;;;\npôr;pôs;;VERB;\n"
    ),
    "analyse": (
        "cação\tcação\tNOUN\tNc...smn.==\tGender=Masc|Number=Sing\n"
        f"pôs\tpôr\tVERB\tV.is3s=..==\t{PRETERITE}\tverb\n"
    ),
    "MorphoBr": "cação\tcação+N+M+SG\r\npôs\tpôr+V+PRF+3+SG\n",
    "UniMorph": "cação\tcação\tN;MASC;SG\n\npôr\tpôs\tV;3;SG;IND;PST;PFV\n",
    "DELAF": "cação,.N+Animal:ms/a fish\npôs,pôr.V:J3s\n",
}
SAVED = {
    "utf-8": str.encode,
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode("utf-8-sig"),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.fixture
def lexicon(tmp_path):
    def write(text):
        (tmp_path / "words").write_bytes(text.encode() if isinstance(text, str) else text)
        return open_lexicon(tmp_path / "words")

    return write


def feats_of(lexicon, form):
    return [reading.feats for reading in lexicon.readings(form)]


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", SAME_IN_EVERY_FORMAT)
def test_every_format_however_saved(lexicon, format, saved):
    opened = lexicon(SAVED[saved](SAME_IN_EVERY_FORMAT[format]))
    assert [r[:3] for r in opened.readings("cação") + opened.readings("pôs")] == [
        ("cação", "NOUN", "Gender=Masc|Number=Sing"),
        ("pôr", "VERB", PRETERITE),
    ]
    assert (opened.report.used, opened.report.skipped) == (2, 0)


@pytest.mark.parametrize(
    ("morphobr", "unimorph", "delaf", "feats"),
    [
        ("IMPF+1+PL", "V;1;PL;IND;PST;IPFV", "I1p", "Mood=Ind|Number=Plur|Person=1|Tense=Imp|"),
        ("PQP+2+SG", "V;2;SG;IND;PST;PRF", "Q2s", "Mood=Ind|Number=Sing|Person=2|Tense=Pqp|"),
        ("SBJP+3+SG", "V;3;SG;SBJV;PST", "T3s", "Mood=Sub|Number=Sing|Person=3|Tense=Imp|"),
        ("SBJF+3+PL", "V;3;PL;SBJV;FUT", "U3p", "Mood=Sub|Number=Plur|Person=3|Tense=Fut|"),
        ("COND+1+SG", "V;1;SG;COND", "C1s", "Mood=Cnd|Number=Sing|Person=1|"),
        ("IMP+2+PL", "V;2;PL;IMP;POS", "Y2p", "Mood=Imp|Number=Plur|Person=2|"),
        ("INF+3+PL", "V;3;PL;NFIN", "W3p", "Number=Plur|Person=3|VerbForm=Inf"),
        ("GRD", "V.PTCP;PRS", "G", "VerbForm=Ger"),
        ("PTPST+F+SG", "V.PTCP;FEM;SG;PST", "Kfs", "Gender=Fem|Number=Sing|VerbForm=Part"),
    ],
)
def test_verb_tags(lexicon, morphobr, unimorph, delaf, feats):
    expected = feats + "VerbForm=Fin" * feats.endswith("|")
    for line in (f"x\ty+V+{morphobr}", f"y\tx\t{unimorph}", f"x,y.V:{delaf}"):
        assert feats_of(lexicon(line), "x") == [expected]


def test_what_a_dictionary_leaves_open_is_spelt_out(lexicon):
    opened = lexicon("fixinhos\tfixe+A+DIM+PL\nzuído\tzuir+V+PTPST+M+SG\nzuir\tzuir+V+INF+1\n")
    assert [(r.feats["Gender"], r.degree) for r in opened.readings("fixinhos")] == [
        ("Masc", "diminutive"),
        ("Fem", "diminutive"),
    ]
    assert feats_of(opened, "zuído") == ["Gender=Masc|Number=Sing|VerbForm=Part", "VerbForm=Part"]
    assert feats_of(opened, "zuir") == ["Number=Sing|Person=1|VerbForm=Inf"]


def test_delaf_escapes_pronouns_and_several_codes(lexicon):
    opened = lexicon("sr\\.,senhor.ABREV:ms\nme,eu.PRO+Pes:A1ms:D1ms\ndo,do.PREPXDET+Art+Def:ms\n")
    assert feats_of(opened, "sr.") == ["Abbr=Yes|Gender=Masc|Number=Sing"]
    assert [reading.case for reading in opened.readings("me")] == ["accusative", "dative"]
    assert "contraction" in str(opened.report)


def test_table_extras(lexicon):
    opened = lexicon('*\tblorgar\tVERB\n#tbt\t#tbt\tX\n"\t"\tPUNCT\nmi me PRON dative\n#a remark\n')
    assert feats_of(opened, "blorgou") == [PRETERITE]
    assert [opened.readings(form)[0].upos for form in ("#tbt", '"')] == ["X", "PUNCT"]
    assert opened.readings("mi")[0].case == "dative"
    assert opened.report.skipped == 0


def test_adding_and_replacing(tmp_path):
    path = tmp_path / "mine.tsv"
    path.write_text("canto\tCanto\tPROPN\nfoi\tir\tVERB\treplace\n")
    lexicon = Lexicon().with_files([path])
    assert {"Canto", "cantar"} <= {reading.lemma for reading in lexicon.readings("canto")}
    assert [reading[:3] for reading in lexicon.readings("foi")] == [("ir", "VERB", PRETERITE)]


def test_skipped_lines_are_counted_and_explained(lexicon):
    report = lexicon(
        "a\ta\tX\nb\tb\tNUON\nc\tc\tNUON\nd\td\tNOUN\tGender=M\ntá\testar\tVERB\nalone\n"
        f"e\te\tX\trepalce\n{'f' * 3000}\tf\tX\ng\x1b\tg\tX\n"
    ).report
    assert (report.used, report.skipped) == (1, 8)
    for told in ("2 × the category", "words:2: 'NUON'", "Masc, Fem", "incomplete", "repalce"):
        assert told in str(report)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("Isto é só um texto.\n", "words:1: not a lexicon"),
        (b"%PDF-1.7\n\0", "PDF"),
        ("# flexao lexicon 2\na\ta\tX\n", "words:1: .* newer flexao"),
        ("tá\testar\tVERB\n", "no line can be used"),
    ],
)
def test_refusals(lexicon, content, complaint):
    with pytest.raises(FlexaoError, match=complaint):
        lexicon(content)


def test_an_empty_file_adds_nothing(lexicon):
    assert lexicon("").readings("a") == lexicon("# to do\n").readings("\udc80") == ()


def test_a_folder(tmp_path):
    with pytest.raises(FlexaoError, match="no lexicon in this folder"):
        open_lexicon(tmp_path)
    with pytest.raises(FlexaoError, match="no such"):
        open_lexicon(tmp_path / "missing")
    (tmp_path / "nouns").mkdir()
    (tmp_path / "nouns" / "a.dict.xz").write_bytes(lzma.compress(b"ato\tato+N+M+SG\n"))
    (tmp_path / "verbs.dic").write_text("ato,atar.V:P1s\n")
    (tmp_path / "LICENSE.txt").write_text("Some terms.\n")
    (tmp_path / "tool.py").write_text("print(1)\n")
    opened = open_lexicon(tmp_path)
    assert [reading.lemma for reading in opened.readings("ato")] == ["ato", "atar"]
    assert opened.report.skipped == 1 and "tool.py" in str(opened.report)


PIECES = [*'\t\t\t ,;.+:|=\\"#*\n', "amar", "V", "VERB", "N", "PRS", "1", "P1s", "Mood", "form"]


@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from(list(SAME_IN_EVERY_FORMAT)))
def test_a_bad_line_harms_no_other(tmp_path_factory, pieces, format):
    path = tmp_path_factory.mktemp("lexicon") / "words"
    path.write_text(SAME_IN_EVERY_FORMAT[format] + "".join(pieces), encoding="utf-8")
    assert feats_of(open_lexicon(path), "pôs") == [PRETERITE]
