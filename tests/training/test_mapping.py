import pytest

from flexao.errors import FlexaoError
from flexao.formats.corpus import read_corpus
from flexao.segmenter import Segmenter
from flexao.training.mapping import load_mapping
from flexao.words import Features, Reading

SUBJUNCTIVE = "Mood=Sub|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"
ORDER = "Mood=Imp|Number=Sing|Person=3|VerbForm=Fin"
IMPERFECT = "Mood=Ind|Number=Sing|Person={}|Tense=Imp|VerbForm=Fin"


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return write


@pytest.fixture
def tagged(write):
    return lambda text: read_corpus(write("corpus.txt", text + "\n"), "tagged")


@pytest.fixture
def tree(write):
    """A word is `form lemma upos feats head deprel`; a token is `range form`."""

    def tree(*rows):
        lines, number = [], 0
        for cells in map(str.split, rows):
            if len(cells) == 2:
                lines.append("\t".join(cells + ["_"] * 8))
            else:
                number += 1
                lines.append("\t".join([str(number), *cells[:3], "_", *cells[3:], "_", "_"]))
        return read_corpus(write("corpus.conllu", "\n".join(lines) + "\n\n"))

    return tree


def labels(mapping, sentences):
    ((sentence, found),) = load_mapping(mapping).apply(sentences)
    return dict(zip(sentence.forms, found, strict=True))


def categories(label):
    return {upos for constraint in label for upos in constraint.upos}


def admits(label, lemma, upos, feats="", case=None):
    return any(each.admits(Reading(lemma, upos, Features(feats), case)) for each in label)


def test_the_first_rule_that_fits_decides_and_other_words_are_unlabelled(write, tagged):
    rules = write(
        "own.tsv",
        "define\tending /.*[aei]r/\n"
        "tag=P +1[tag=VB form=@ending]\tupos=SCONJ\t# before an infinitive\n"
        "tag=P\tupos=ADP\n"
        "tag=VB !-1[]\t?\n"
        "tag=VB\tupos=VERB,AUX VerbForm=Inf or upos=NOUN\n",
    )
    found = labels(rules, tagged("Saiu/VB de/P casa/N para/P nadar/VB"))
    assert list(map(categories, found.values())) == [
        set(), {"ADP"}, set(), {"SCONJ"}, {"VERB", "AUX", "NOUN"},
    ]  # fmt: skip
    assert admits(found["nadar"], "nadar", "VERB", "VerbForm=Inf")
    assert not admits(found["nadar"], "nadar", "VERB", "VerbForm=Fin")


def test_a_file_may_put_its_rules_before_a_shipped_mapping(write, tree):
    rules = write("own.tsv", "form=Ó\tupos=INTJ\r\ninclude\tud\r\n", "utf-16")
    found = labels(rules, tree("ó ó X _ 2 discourse", "mar mar NOUN Gender=Masc 0 root"))
    assert categories(found["ó"]) == {"INTJ"}
    assert admits(found["mar"], "mar", "NOUN", "Gender=Masc|Number=Sing")
    assert not admits(found["mar"], "mar", "NOUN", "Gender=Fem|Number=Sing")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("tag=N upos=NOUN", "a condition, a tab and a label"),
        ("tag=N\tNOUN", "upos=NOUN"),
        ("tag=N\tupos=NOME", "unknown upos 'NOME'"),
        ("tag=N\tGender=Fem|Number=Sing", "spaces between names"),
        ("tag=N\tupos=NOUN or", "on each side"),
        ("N\tupos=NOUN", "expected name=value"),
        ("pos=N\tupos=NOUN", "unknown attribute 'pos'"),
        ("next[tag=N]\tupos=DET", "unknown place 'next'"),
        ("+1[tag=N\tupos=DET", "not closed"),
        ("tag=N]\tupos=DET", "closes nothing"),
        ("form=/(a/\tupos=DET", "bad regular expression"),
        ("form=,\tupos=PUNCT", "a comma itself"),
        ("form=@days\tupos=NOUN", "@days is not defined"),
        ("include\town.tsv", "includes itself"),
        ("include\tnowhere", "no such file"),
    ],
)
def test_a_bad_row_is_named(write, row, cause):
    with pytest.raises(FlexaoError, match=f"own.tsv:2: .*{cause}"):
        load_mapping(write("own.tsv", f"# mine\n{row}\n"))


def test_an_unknown_name_lists_the_shipped_mappings():
    with pytest.raises(FlexaoError, match="mac-morpho, petrogold"):
        load_mapping("macmorpho")


def test_mac_morpho_comes_out_in_the_segmenters_words(tagged):
    corpus = tagged(
        "Em_PREP|+ a_ART sexta-feira_N quis_V vender_V|+ lo_PROPESS a_PREP|+ o_ART "
        "Clube_NPROP dos_NPROP Remadores_NPROP por_PREP R$_CUR 2,50_NUM ._."
    )
    ((sentence, found),) = load_mapping("mac-morpho").apply(corpus)
    text = "Na sexta-feira quis vendê-lo ao Clube dos Remadores por R$ 2,50."
    (expected,) = Segmenter().lines([text])
    assert (sentence.forms, sentence.multiwords) == (expected.forms, expected.multiwords)
    by_form = dict(zip(sentence.forms, map(categories, found), strict=True))
    assert by_form["lo"] == {"PRON"}
    assert by_form["Remadores"] == {"PROPN", "NOUN"}
    assert by_form["R$"] == {"SYM"}


def test_mac_morpho_gets_gender_and_case_from_neighbours(tagged):
    found = labels("mac-morpho", tagged("A_ART dentista_N me_PROPESS perguntou_V tudo_PROSUB"))
    assert admits(found["dentista"], "dentista", "NOUN", "Gender=Fem|Number=Sing")
    assert not admits(found["dentista"], "dentista", "NOUN", "Gender=Masc|Number=Sing")
    assert [constraint.case for constraint in found["me"]] == [{"dative"}]


def test_a_damaged_sentence_is_skipped(tagged):
    corpus = tagged("Veio_V de_PREP|+ o_ART ._.\nVeio_V cedo_ADV ._.")
    kept = load_mapping("mac-morpho").apply(corpus)
    assert [each.sentence.forms for each in kept] == [["Veio", "cedo", "."]]


@pytest.mark.parametrize("name", ["ud", "porttinari", "petrogold", "dantestocks"])
def test_treebanks_take_bosques_conventions(tree, name):
    corpus = tree(
        f"Feche fechar VERB {SUBJUNCTIVE} 0 root",
        "portas porta NOUN Gender=Fem|Number=Plur 1 obj",
        "grandes grande ADJ Number=Plur 2 amod",
        "pintadas pintado ADJ Gender=Fem|Number=Plur 2 amod",
        "sem sem ADP _ 6 mark",
        "bater bater VERB VerbForm=Inf 1 advcl",
    )
    found = labels(name, corpus)
    assert admits(found["Feche"], "fechar", "VERB", ORDER)
    assert not admits(found["Feche"], "fechar", "VERB", SUBJUNCTIVE)
    assert not admits(found["grandes"], "grande", "ADJ", "Gender=Masc|Number=Plur")
    assert categories(found["pintadas"]) == {"ADJ", "VERB"}
    assert categories(found["sem"]) == {"SCONJ"}


def test_the_subject_overrules_porttinaris_first_person(tree):
    corpus = tree(
        "Rui Rui PROPN _ 3 nsubj",
        "me me PRON Case=Acc|Number=Sing|Person=1|PronType=Prs 3 obj",
        f"ajudava ajudar VERB {IMPERFECT.format(1)} 0 root",
    )
    found = labels("porttinari", corpus)
    assert admits(found["ajudava"], "ajudar", "VERB", IMPERFECT.format(3))
    assert not admits(found["ajudava"], "ajudar", "VERB", IMPERFECT.format(1))
    assert [constraint.case for constraint in found["me"]] == [{"accusative"}]
    assert corpus[0].readings[1].case is None


def test_a_token_that_we_leave_whole_is_labelled_as_its_first_word(tree):
    corpus = tree("1-2 pra", "para para ADP _ 3 case", "a o DET _ 3 det", "rua rua NOUN _ 0 root")
    found = labels("porttinari", corpus)
    assert {form: categories(found[form]) for form in found} == {"pra": {"ADP"}, "rua": {"NOUN"}}


def test_bosque_is_corrected_only_where_a_rule_fits(tree):
    corpus = tree(
        f"Regue regar VERB {SUBJUNCTIVE} 0 root",
        "todos todos NOUN Gender=Masc|Number=Sing 1 obl",
        "os os ADP _ 4 case",
        "dias dias NOUN Gender=Masc|Number=Sing 2 nmod",
        "para para SCONJ _ 7 mark",
        "que que SCONJ _ 7 mark",
        f"cresça crescer VERB {SUBJUNCTIVE} 1 advcl",
    )
    (corrected,) = load_mapping("bosque").corrected(corpus)
    assert [reading[:3] for reading in corrected.readings[:4]] == [
        ("regar", "VERB", ORDER),
        ("todo", "DET", "Gender=Masc|Number=Plur|PronType=Tot"),
        ("o", "DET", "Definite=Def|Gender=Masc|Number=Plur|PronType=Art"),
        ("dia", "NOUN", "Gender=Masc|Number=Plur"),
    ]
    assert corrected.readings[4:] == corpus[0].readings[4:]
    assert corrected.columns == corpus[0].columns
    assert corpus[0].readings[0].feats == SUBJUNCTIVE


def test_a_wish_is_no_order(tree):
    corpus = tree("Talvez talvez ADV _ 2 advmod", f"chova chover VERB {SUBJUNCTIVE} 0 root")
    assert load_mapping("bosque").corrected(corpus) == corpus


def test_a_correction_has_no_alternatives(write):
    with pytest.raises(FlexaoError, match="own.tsv:1: a correction gives one reading"):
        load_mapping(write("own.tsv", "tag=X\tupos=NOUN,ADJ\n")).corrected([])
