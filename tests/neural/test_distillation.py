import json

import numpy as np
import pytest

import flexao
from flexao.neural.soft_labels import SoftLabels

RAW = [
    "Eu tinha um barco azul.",
    "Ela tinha uma casa branca.",
    "Quando o comboio chegar, avisamos toda a gente.",
    "Os pescadores foram ao porto.",
    "Os pescadores foram felizes.",
]


@pytest.fixture
def raw(tmp_path):
    path = tmp_path / "raw.txt"
    path.write_text("\n".join(RAW), encoding="utf-8")
    return path


def test_a_student_learns_what_only_the_teacher_knew(run_command, train, raw, tmp_path):
    labels = tmp_path / "labels.npz"
    run_command(["distil", raw, "--teacher", "fast", "-o", labels])
    table = f"[[model.distilled]]\nfile = {json.dumps(str(labels))}\nshare = 8"
    student, teacher = flexao.load(train(epochs=12, tables=table)), flexao.load()
    pairs = zip(student(" ".join(RAW)).words, teacher(" ".join(RAW)).words, strict=True)
    sure = [
        (ours, theirs)
        for ours, theirs in pairs
        if theirs.confidence > 0.9
        and theirs.reading[:3] in [r[:3] for r in student.lexicon.readings(ours.form)]
    ]
    assert len(sure) > 25
    assert [ours.reading[:3] for ours, _ in sure] == [theirs.reading[:3] for _, theirs in sure]


def test_an_ensemble_gives_the_weighted_mean(run_command, train, raw, tmp_path):
    other, out = train(epochs=1), tmp_path / "labels.npz"
    teachers = ["--teacher", "fast", "--weight", "3", "--teacher", other, "--weight", "1"]
    run_command(["distil", raw, *teachers, "-o", out])
    labels = SoftLabels.load(out)
    own = slice(labels.sizes[0], labels.sizes[:2].sum())
    best = labels.readings[labels.reading_ids[own][np.argmax(labels.probabilities[own])]]

    def belief(model):
        word = flexao.load(model)(RAW[0]).words[1]
        weighed = [(word.reading, word.confidence), *word.alternatives]
        return sum(p for reading, p in weighed if reading[:5] == best[:5])

    expected = 0.75 * belief("fast") + 0.25 * belief(other)
    assert labels.probabilities[own].max() == pytest.approx(expected, abs=1e-3)


def test_held_out_sentences_and_repeats_are_left_out(run_command, raw, tmp_path):
    held_out, out = tmp_path / "dev.conllu", tmp_path / "labels.npz"
    dev = "ela tinha uma casa branca! Sim, quando o comboio chegar avisamos toda a gente dali."
    held_out.write_text("".join(flexao.load()(s).to_conllu() for s in dev.split("!")), "utf-8")
    run_command(["distil", raw, raw, "--teacher", "fast", "--exclude", held_out, "-o", out])
    labels = SoftLabels.load(out)
    assert len(labels.lengths) == 3
    assert not {"casa", "comboio"} & set(labels.forms)


def test_damaged_labels_are_refused(recipe, cli, tmp_path):
    (tmp_path / "labels.npz").write_bytes(b"PK\x03\x04 and no more")
    file = json.dumps(str(tmp_path / "labels.npz"))
    arguments, _ = recipe(tables=f"[[model.distilled]]\nfile = {file}")
    assert "labels.npz: not a whole file" in cli("train", *arguments, fails=True).stderr


def test_ablation_trains_each_variant_once(run_command, recipe, tiny_corpus, capsys, monkeypatch):
    corpus = json.dumps(str(tiny_corpus))
    data = f"[data]\ntrain = {corpus}\ndev = {corpus}"
    (config, *_), folder = recipe(epochs=1, network="crf = true", tables=data)
    run_command(["ablate", config, "--out", folder])
    first = capsys.readouterr()
    for row in ("everything", "no CRF", "no mask", "no lexicon input", "one joint softmax"):
        assert row in first.out and row in (folder / "ablation.md").read_text()
    run_command(["ablate", config, "--out", folder])
    assert capsys.readouterr() == (first.out, "")
    monkeypatch.setattr("flexao.training.ablation.code_digest", lambda: "edited")
    monkeypatch.setattr("flexao.training.ablation.train_tagger", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run_command(["ablate", config, "--out", folder])


def test_swapped_clitics_keep_their_case_and_restore_the_verb(run_command, tmp_path):
    raw, out = tmp_path / "raw.txt", tmp_path / "labels.npz"
    raw.write_text("O Rui quer vê-la hoje. A Ana deu-lhe um livro.", encoding="utf-8")
    run_command(["distil", raw, "--teacher", "fast", "--swap-clitics", "1", "-o", out])
    labels = SoftLabels.load(out)
    forms = [labels.forms[index] for index in labels.form_ids]
    firsts = labels.reading_ids[np.cumsum(labels.sizes) - labels.sizes]
    cases = [labels.readings[index].case for index in firsts]
    assert forms[3] == "ver" and {forms[4], forms[10]} <= {"me", "te", "nos"}
    assert (cases[4], cases[10]) == ("accusative", "dative")


def test_ablation_runs_under_torchrun(recipe, subjects_corpus, torchrun):
    corpus = json.dumps(str(subjects_corpus))
    (config, *_), folder = recipe(epochs=1, tables=f"[data]\ntrain = {corpus}\ndev = {corpus}")
    assert torchrun("ablate", config, "--out", folder).stdout.count("no mask") == 1


def test_plain_text_is_excluded_sentence_by_sentence(run_command, raw, tmp_path):
    reserved, out = tmp_path / "reserved.txt", tmp_path / "labels.npz"
    reserved.write_text(f"Bom dia. {RAW[0]}\n{RAW[3]}\n", encoding="utf-8")
    run_command(["distil", raw, "--teacher", "fast", "--exclude", reserved, "-o", out])
    assert [forms[-2] for forms in SoftLabels.load(out).sentences()] == [
        "branca",
        "gente",
        "felizes",
    ]


def test_only_what_the_student_doubts(run_command, train, subjects_corpus, tmp_path):
    raw, out = tmp_path / "raw.txt", tmp_path / "labels.npz"
    raw.write_text("eu não falava\nos cantos da casa\n", encoding="utf-8")
    student = ["--doubted-by", train(epochs=12, corpus=subjects_corpus), "--input", "lines"]
    run_command(["distil", raw, "--teacher", "fast", *student, "-o", out])
    assert [forms[0] for forms in SoftLabels.load(out).sentences()] == ["os"]
