"""Learning from corpora in other conventions, and from corrections."""

import json

import pytest

import flexao

SHEET = "text\tform\tupos\tfeats\n" + "".join(
    f"{subject} {verb}\t{verb}\tVERB\tPerson={person}\n"
    for verb in ("cantava", "dormia", "comia", "falava")
    for subject, person in (("eu", 1), ("ela", 3), ("eu não", 1), ("ele não", 3), ("ela não", 3))
)


@pytest.fixture
def no_persons(tmp_path):
    """A training corpus that says nothing about who does what."""
    path = tmp_path / "train.conllu"
    path.write_text("1\tSim\tsim\tADV\t_\t_\t_\t_\t_\t_\n\n" * 4, encoding="utf-8")
    return path


MAPPING = "tag=VB\tupos=VERB\ntag=SUB\tupos=NOUN\n"


def corrections(tmp_path, more=""):
    (tmp_path / "sheet.tsv").write_text(SHEET, encoding="utf-8")
    sheets = json.dumps([str(tmp_path / "sheet.tsv")])
    return f"[data]\n{more}\n[[data.corrections]]\nsheets = {sheets}\nshare = 3"


def trained(recipe, run_command, corpus, **changes):
    (config, *_), folder = recipe(epochs=12, **changes)
    run_command(["train", config, "--train", corpus, "--out", folder])
    return folder


@pytest.mark.parametrize("network", ["", "crf = true"])
def test_corrections_teach(recipe, run_command, no_persons, reads_the_subject, tmp_path, network):
    tables = corrections(tmp_path)
    assert reads_the_subject(
        trained(recipe, run_command, no_persons, tables=tables, network=network)
    )


def test_excluded_sentences_teach_nothing(recipe, run_command, no_persons, tmp_path):
    reserved = tmp_path / "reserved.txt"
    reserved.write_text("Eu cantava.\nEla cantava!\n", encoding="utf-8")
    with_them = trained(recipe, run_command, no_persons, tables=corrections(tmp_path), name="all")
    tables = corrections(tmp_path, f"exclude = {json.dumps([str(reserved)])}")
    without = trained(recipe, run_command, no_persons, tables=tables)
    assert [sentences_learnt(with_them), sentences_learnt(without)] == [20, 18]


def sentences_learnt(folder):
    from datasets import load_from_disk

    (examples,) = folder.with_suffix(".work").glob("examples/partial-*")
    return len(load_from_disk(str(examples / "sentences")))


def test_another_tagset_teaches_through_its_mapping(recipe, run_command, no_persons, tmp_path):
    corpus, mapping = tmp_path / "other.txt", tmp_path / "mapping.tsv"
    lines = [
        f"{line}\n"
        for word in ("canto", "jogo", "trabalho", "almoço")
        for line in (f"eu_PRO {word}_VB", f"um_ART {word}_SUB")
    ]
    corpus.write_text("".join(lines), encoding="utf-8")
    mapping.write_text(MAPPING, encoding="utf-8")
    given = f"file = {json.dumps(str(corpus))}\nmapping = {json.dumps(str(mapping))}\nshare = 6"
    folder = trained(recipe, run_command, no_persons, tables=f"[[data.corpora]]\n{given}")
    doc = flexao.load(folder).tag_words([["eu", "aviso"], ["um", "aviso"]])
    assert [sentence.words[1].upos for sentence in doc.sentences] == ["VERB", "NOUN"]


def test_only_the_neural_system_takes_them(cli, tmp_path):
    (tmp_path / "hmm.toml").write_text(f'system = "hmm"\n{corrections(tmp_path)}')
    assert "only the neural system" in cli("train", tmp_path / "hmm.toml", fails=True).stderr
