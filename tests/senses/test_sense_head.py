import shutil
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import flexao
from flexao.errors import FlexaoError
from flexao.locations import shipped
from flexao.senses import head
from flexao.senses.context import Context, context_of
from flexao.senses.corpus import read_verbs
from flexao.senses.head import (
    HEAD_FILE,
    HeadWeights,
    Penalty,
    contexts,
    load_head,
    sense_scores,
    write_head,
)
from flexao.training.sense_head import fit_head, train_weights


class LookAhead:
    """An encoder whose states tell whether the sentence holds `com`, and whether `que`."""

    encoder_id = "look-ahead"

    def states(self, sentences):
        rows = [["com" in forms, "que" in forms] for forms in sentences for _ in forms]
        return np.array(rows, np.float32)


@pytest.fixture
def weights(train_file):
    verbs = read_verbs(train_file, None, "train")
    found = contexts(LookAhead(), [(verb.sentence, [verb.node.index]) for verb in verbs])
    # Without cues, only the states can tell the senses apart.
    known = {
        verb: context._replace(cues=["any"]) for verb, context in zip(verbs, found, strict=True)
    }
    penalty = Penalty(1, 3)
    return HeadWeights(LookAhead.encoder_id, penalty, fit_head(verbs, known, penalty))


@pytest.fixture
def checkpoint(weights, tmp_path):
    write_head(weights, tmp_path / "senses" / HEAD_FILE)
    return tmp_path


def test_a_stored_head_reads_the_states_and_skips_unknown_lemmas(checkpoint, verb):
    shapes = ["tell", "count", "rely"]
    # After `que` comes a verb too, which the head has never met.
    sentences = [verb(shape, "nevou").sentence for shape in shapes]
    load_head(LookAhead(), checkpoint).annotate(sentences)
    assert [sentence.senses for sentence in sentences] == [{1: shape} for shape in shapes]


def scores_of(verbs, known):
    weights = fit_head(verbs, dict(zip(verbs, known, strict=True)), Penalty(1, 3))["contar"]
    return weights.senses, np.array([sense_scores(weights, context) for context in known])


def test_cues_decide_where_the_states_say_nothing(train_file):
    verbs = read_verbs(train_file, None, "train")
    known = [context_of(v.sentence, 1, np.zeros((2, 3), np.float32)) for v in verbs]
    senses, scores = scores_of(verbs, known)
    assert [senses[best] for best in scores.argmax(axis=1)] == [verb.sense for verb in verbs]


def test_the_origin_of_the_states_changes_no_score(train_file):
    verbs = read_verbs(train_file, None, "train")
    states = LookAhead().states([verb.sentence.forms[2:3] for verb in verbs])
    near, far = (scores_of(verbs, [Context(s + by, ["any"]) for s in states])[1] for by in (0, 9))
    assert far == pytest.approx(near, abs=0.01)


def test_cues_keep_the_names_that_stored_heads_know(verb):
    cues = context_of(verb("rely", "tempo").sentence, 1, np.zeros((4, 1))).cues
    assert set(cues) >= {
        "form contou", "Tense=Past", "-1 PROPN", "2 tempo", "near tempo", "then com", "first com",
        "com > NOUN", "com > tempo", "com > Ntime", "with tempo", "subject PROPN", "with rita",
    }  # fmt: skip


@pytest.mark.parametrize(("misleading", "c"), [(False, 0.6), (True, 0.15)])
def test_dev_chooses_the_penalty(train_file, verb, misleading, c):
    gold_tags = SimpleNamespace(tag_sentences=list)
    dev = [verb("rely", "tempo", "tell" if misleading else "rely")]
    train = read_verbs(train_file, None, "train")
    assert train_weights(gold_tags, LookAhead(), train, dev, print).penalty.c == c


def test_another_encoder_is_refused(checkpoint):
    other = LookAhead()
    other.encoder_id = "other"
    with pytest.raises(FlexaoError, match="another model's encoder.*flexao senses train"):
        load_head(other, checkpoint)
    with pytest.raises(FlexaoError, match="need a neural model"):
        load_head(object(), checkpoint)


@pytest.mark.parametrize("kept", [0, 0.5, 0.99])
def test_a_damaged_head_is_refused(checkpoint, kept):
    path = checkpoint / "senses" / HEAD_FILE
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(FlexaoError, match="head.npz: damaged sense head"):
        load_head(LookAhead(), checkpoint)


def test_a_later_format_is_refused(weights, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(head, "FORMAT_VERSION", 99)
        write_head(weights, tmp_path / "senses" / HEAD_FILE)
    with pytest.raises(FlexaoError, match="version 99 needs a newer flexao"):
        load_head(LookAhead(), tmp_path)


def test_a_model_gets_its_own_head_from_a_treebank_without_trees(cli, train_file, write, tmp_path):
    model = shutil.copytree(shipped("fast"), tmp_path / "model")
    flat = write("flat.conllu", train_file.read_text().replace("0\troot", "_\t_"))
    cli("senses", "train", "--train", flat, "--dev", flat, "--model", model)
    text = "Rita contou com ajuda.\nRita contou moedas.\n"
    shown = cli("tag", "--senses", "--input", "lines", "--model", model, stdin=text).stdout
    assert [line.split("Sense=")[1] for line in shown.splitlines() if "Sense=" in line] == [
        "rely",
        "count",
    ]


def test_the_shipped_head_adds_senses_and_changes_nothing_else():
    text = "O clube conta com o apoio da câmara. «Foi uma festa», contou a avó."
    plain, with_senses = flexao.load()(text), flexao.load(senses=True)(text)
    assert [word.sense for word in with_senses.words if word.sense] == ["count.03", "tell.01"]
    assert not any(word.sense for word in plain.words)
    assert [word.reading for word in plain.words] == [word.reading for word in with_senses.words]


def test_tagging_imports_senses_only_when_asked_and_never_a_training_library():
    script = (
        "import flexao, sys\n"
        "flexao.load()('Contou tudo.')\n"
        "assert 'flexao.senses' not in sys.modules\n"
        "flexao.load(senses=True)('Contou tudo.')\n"
        "assert not {'sklearn', 'scipy', 'torch'} & set(sys.modules)\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
