import pytest

from flexao.errors import FlexaoError
from flexao.evaluation.scores import score
from flexao.formats.corpus import read_corpus
from flexao.segmenter import Segmenter
from flexao.segmenter.model import BoundaryModel
from flexao.words import Reading


def conllu(text):
    rows = (f"{n}\t{form}\t_\tX" + "\t_" * 6 for n, form in enumerate(text.split(), 1))
    return f"# text = {text}\n" + "\n".join(rows) + "\n\n"


def test_build_learns_a_treebanks_own_habits(cli, tmp_path):
    pytest.importorskip("sklearn")
    habit = ["Eis a lista ;", "vem tudo aqui .", "Ontem vimos Rui lá ."]
    (tmp_path / "train.conllu").write_text("".join(map(conllu, habit * 30)), encoding="utf-8")
    cli("build", "segmenter", "--train", tmp_path / "train.conllu", "--out", tmp_path)
    sentences = Segmenter(BoundaryModel.load(tmp_path)).sentences([" ".join(habit * 100)])
    assert habit[0] in [sentence.text for sentence in sentences]
    assert habit[0] not in [s.text for s in Segmenter().sentences([" ".join(habit * 100)])]


@pytest.mark.parametrize(
    ("content", "cause"), [('{"version": 1, "cla', "damaged"), ('{"version": 2}', "newer")]
)
def test_a_model_that_cannot_be_read_is_refused(tmp_path, content, cause):
    (tmp_path / "boundaries.json").write_text(content)
    with pytest.raises(FlexaoError, match=cause):
        BoundaryModel.load(tmp_path)


def test_accuracy_on_bosque_dev(segmenter, data):
    pytest.importorskip("udtools")
    gold = read_corpus(data / "bosque" / "pt_bosque-ud-dev.conllu.gz")
    found = list(segmenter.sentences([" ".join(sentence.text for sentence in gold)]))
    for sentence in found:
        sentence.readings = [Reading("_", "X")] * len(sentence.forms)
    scores = score(gold, found)
    assert scores["Words"] >= 99.75
    assert scores["Sentences"] >= 91
