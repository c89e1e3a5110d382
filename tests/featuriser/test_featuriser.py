from dataclasses import replace

import pytest

from flexao.baselines.featuriser import Featuriser, FeaturiserSettings
from flexao.baselines.featuriser.scores import Tally, tally
from flexao.errors import FlexaoError
from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.systems.protocol import Runtime, TrainingRun
from flexao.tagger import Tagger
from flexao.words import Features, Reading, Sentence, Tree

BY_RULE = FeaturiserSettings(exceptions_from=())


@pytest.fixture(scope="module")
def run(tiny_corpus):
    corpus = read_corpus(tiny_corpus)
    return TrainingRun(corpus, [], Lexicon.learn(corpus))


@pytest.fixture(scope="module")
def featuriser(run):
    return Featuriser.train(run, FeaturiserSettings())


def verdicts(featuriser, text):
    forms, categories = zip(*(word.split("/") for word in text.split()), strict=True)
    found = zip(featuriser.featurise(forms, categories), categories, strict=True)
    return [verdict for verdict, upos in found if upos in ("NOUN", "ADJ")]


def inflections(featuriser, text):
    return " ".join(verdict.inflection for verdict in verdicts(featuriser, text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("zorbações/NOUN", "FP"),
        ("CORAÇÃO/NOUN", "MS"),
        ("pontes/NOUN", "FP"),
        ("a/DET dentista/NOUN gentil/ADJ", "FS FS"),
        ("o/DET dentista/NOUN muito/ADV gentil/ADJ", "MS MS"),
        ("os/DET dois/NUM lápis/NOUN", "MP"),
        ("grandes/ADJ casas/NOUN", "FP FP"),
        ("chamei/VERB dentistas/NOUN", "?P"),
        ("cada/DET dentista/NOUN", "?S"),
        ("a/DET casa/NOUN de/ADP dentista/NOUN", "FS ?S"),
        ("a/DET mãe/NOUN e/CCONJ dentista/NOUN", "FS ?S"),
        ("as/DET casas/NOUN azul/ADJ", "FP ?S"),
    ],
)
def test_endings_exceptions_agreement_and_abstention(featuriser, text, expected):
    assert inflections(featuriser, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ela/PRON/3/nsubj é/AUX/3/cop gentil/ADJ/0/root", "FS"),
        ("ela/PRON/3/nsubj é/AUX/3/cop dentista/NOUN/0/root", "FS"),
        ("ela/PRON/4/nsubj é/AUX/4/cop o/DET/4/det pianista/NOUN/0/root", "MS"),
        ("dentistas/NOUN/3/nsubj foram/AUX/3/aux:pass chamadas/VERB/0/root", "FP"),
        ("é/AUX/2/cop difícil/ADJ/0/root sair/VERB/2/csubj", "MS"),
        ("casa/NOUN/0/root de/ADP/3/case campos/NOUN/1/nmod azul/ADJ/1/amod", "FS MP FS"),
        ("casa/NOUN/0/root que/PRON/4/nsubj é/AUX/4/cop azul/ADJ/1/acl:relcl", "FS FS"),
        ("ele/PRON/2/nsubj acha/VERB/0/root úteis/ADJ/2/xcomp as/DET/5/det leis/NOUN/2/obj",
         "FP FP"),
        ("tia/NOUN/4/nsubj tio/NOUN/1/conj são/AUX/4/cop úteis/ADJ/0/root", "FS MS MP"),
        ("ela/PRON/2/nsubj chamou/VERB/0/root dentistas/NOUN/2/obj", "?P"),
        ("gentil/ADJ/2/conj útil/ADJ/1/conj", "?S ?S"),
    ],
)  # fmt: skip
def test_syntax_settles_what_propagation_leaves(featuriser, text, expected):
    forms, categories, heads, deprels = zip(*(w.split("/") for w in text.split()), strict=True)
    found = featuriser.featurise(forms, categories, Tree(list(map(int, heads)), deprels))
    pairs = zip(found, categories, strict=True)
    assert [v.inflection for v, upos in pairs if upos in ("NOUN", "ADJ")] == expected.split()


def test_a_checkpoint_keeps_its_parser_and_tags_by_its_trees(run, tmp_path, monkeypatch):
    class SubjectFirst:
        def tag_sentences(self, sentences):
            for sentence in sentences:
                sentence.attach([3, 3, 0], ["nsubj", "cop", "root"])
                yield sentence

    loaded = []
    monkeypatch.setattr(
        "flexao.baselines.featuriser.system.load",
        lambda model, parse: loaded.append(model) or SubjectFirst(),
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine").mkdir()
    Featuriser.train(run, replace(BY_RULE, parser="mine")).save(tmp_path)
    tagger = Tagger(Featuriser.load(tmp_path, run.lexicon, Runtime()), run.lexicon)
    assert loaded == [str(tmp_path.resolve() / "mine")] * 2
    words = tagger.tag_words([["Ela", "é", "gentil"], ["Ele", "é", "gentil"]]).words
    assert [word.feats["Gender"] for word in words[2::3]] == ["Fem", "Masc"]


def test_a_model_without_a_parser_is_refused(run, tiny_corpus):
    model = tiny_corpus.parent / "checkpoints-v1" / "hmm"
    with pytest.raises(FlexaoError, match="parsing needs a neural model"):
        Featuriser.train(run, replace(BY_RULE, parser=str(model)))


def test_degree(featuriser):
    found = verdicts(featuriser, "livrinhos/NOUN belíssimas/ADJ melhores/ADJ cozinha/NOUN")
    assert [v.degree for v in found] == ["diminutive", "superlative", "comparative", None]


def test_the_papers_propagation_goes_only_forward(run):
    forward = Featuriser.train(run, replace(BY_RULE, propagation="forward"))
    assert inflections(forward, "grandes/ADJ casas/NOUN azuis/ADJ") == "?P FP FP"


def test_the_corpus_adds_exceptions(run):
    odd = Sentence(
        ["zorba"], readings=[Reading("zorba", "NOUN", Features("Gender=Masc|Number=Sing"))]
    )
    run = replace(run, train=[*run.train, odd])
    assert inflections(Featuriser.train(run, BY_RULE), "zorba/NOUN") == "FS"
    learnt = Featuriser.train(run, FeaturiserSettings(exceptions_from=("corpus",)))
    assert inflections(learnt, "zorba/NOUN") == "MS"


def test_its_verdict_reaches_the_tagged_word(featuriser, run):
    words = Tagger(featuriser, run.lexicon)("Ela viu a dentista e o pianista.").words
    assert [w.feats["Gender"] for w in words if w.form.endswith("ista")] == ["Fem", "Masc"]


def test_precision_recall_and_f_on_paper():
    def sentence(*categories):
        feats = Features("Gender=Fem|Number=Sing")
        return Sentence(["x"] * 6, readings=[Reading("x", upos, feats) for upos in categories])

    gold = sentence("NOUN", "ADJ", "NOUN", "NOUN", "VERB", "NOUN")
    tagged = sentence("NOUN", "ADJ", "NOUN", "NOUN", "NOUN", "VERB")
    counts = tally([gold], [tagged], [["FS", "FS", "MS", "?S", "FS", "FS"]])
    assert counts == Tally(targets=5, answered=4, right=2)
    figures = {name: part / whole for name, (part, whole) in counts.ratios().items()}
    assert figures == pytest.approx({"precision": 0.5, "recall": 0.8, "F": 0.8 / 1.3, "right": 0.4})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_users_files_replace_the_built_in_ones(run, tmp_path, encoding):
    (tmp_path / "endings").write_text("# mine\r\nNOUN,ADJ  M  ção/ções\r\n", encoding=encoding)
    (tmp_path / "patterns").write_text("uma | NOUN", encoding=encoding)
    files = {name: str(tmp_path / name) for name in ("endings", "patterns")}
    own = Featuriser.train(run, replace(BY_RULE, **files))
    assert inflections(own, "canções/NOUN") == "MP"
    assert inflections(own, "a/DET colega/NOUN") == "FS"
    assert inflections(own, "uma/DET colega/NOUN") == "?S"


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("endings", "NOUN X a", "expected a gender"),
        ("endings", "VERB M a", "expected NOUN or ADJ"),
        ("exceptions", "NOUN M dia", "expected an inflection"),
        ("patterns", "NOUN NOUN", "needs one"),
        ("patterns", "NOME |", "unknown category"),
    ],
)
def test_a_mistake_in_a_file_names_its_line(run, tmp_path, name, line, cause):
    (tmp_path / "mine").write_text(f"# note\n{line}\n")
    with pytest.raises(FlexaoError, match=f"mine:2: .*{cause}"):
        Featuriser.train(run, replace(BY_RULE, **{name: str(tmp_path / "mine")}))
