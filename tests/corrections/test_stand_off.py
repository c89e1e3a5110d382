import lzma

import pytest

from flexao.errors import FlexaoError
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.tsv_writer import row
from flexao.formats.word_keys import sentence_hash, text_hash, word_key
from flexao.segmenter import Segmenter
from flexao.training.corrections import read_corrections
from flexao.words import Features, Reading

SEGMENTER = Segmenter()
EATING = "No verão, o Sr. Brás come como eu como."
KEYS = "hash\tid\toffset\tform"


def sentence_of(text):
    return next(SEGMENTER.lines([text]))


def sheet_of(folder, header, *rows):
    path = folder / "labels.tsv"
    path.write_text("\n".join([header, *(row(map(str, cells)) for cells in rows)]), "utf-8")
    return path


def labelled(sheet, texts=(), kind=None):
    """Each labelled word as (id, form), and what was reported."""
    reported = []
    found = read_corrections([sheet], texts, kind, reported.append)
    words = [
        (index + 1, sentence.forms[index])
        for sentence, labels in found
        for index, label in enumerate(labels)
        if label
    ]
    return words, list(map(str, reported))


def test_stored_keys_never_change():
    assert word_key(sentence_of(EATING), 10) == ("tjvjjvmrfdmb", 11, 26, "como")


def test_the_hash_ignores_how_the_text_was_saved():
    assert text_hash("No  vera\u0303o, o Sr.\u00a0Brás co-\nme como eu\u200b como.") == (
        sentence_hash(sentence_of(EATING))
    )
    assert text_hash("Fala.") != text_hash("Fala!")


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("lines", f"Chove.\n{EATING}\n"),
        ("text", f"Chove muito. {EATING} E tu?\n"),
        ("text", "Chove muito. No verão, o Sr.\nBrás come como\neu como. E tu?\n"),
        ("text", "Chove muito. No ve-\nrão, o Sr. Brás come como\neu como. E tu?\n"),
        (None, "".join(write_conllu(SEGMENTER.lines(["Chove.", EATING])))),
    ],
)
def test_labels_find_their_sentence(tmp_path, kind, text):
    (corpus := tmp_path / "text.xz").write_bytes(lzma.compress(text.encode() * 2))
    sheet = sheet_of(tmp_path, f"{KEYS}\tupos", [*word_key(sentence_of(EATING), 10), "VERB"])
    assert labelled(sheet, [corpus], kind) == ([(11, "como")], [])


def test_labels_survive_another_splitting_of_words(tmp_path):
    (corpus := tmp_path / "text.txt").write_text(EATING, "utf-8")
    key = word_key(sentence_of(EATING), 10)._replace(id=9)  # Today's word 9 is the other como.
    assert labelled(sheet_of(tmp_path, f"{KEYS}\tupos", [*key, "VERB"]), [corpus])[0] == [
        (11, "como")
    ]


def test_rows_without_a_place_are_reported_and_the_rest_kept(tmp_path):
    (corpus := tmp_path / "text.txt").write_text(EATING, "utf-8")
    key = word_key(sentence_of(EATING), 10)
    keys = [key._replace(form="come"), key._replace(hash=text_hash("Outra.")), key]
    sheet = sheet_of(tmp_path, f"{KEYS}\tupos", *([*each, "VERB"] for each in keys))
    words, reported = labelled(sheet, [corpus])
    assert words == [(11, "como")]
    assert [message.split(": ")[:2] for message in reported] == [
        [f"{sheet}:2", "'come'"],
        [f"{sheet}:3", "'como'"],
    ]


def test_a_sheet_may_hold_its_own_text(tmp_path):
    rows = [[EATING, form, "VERB"] for form in ("come", "como#2", "como")]
    words, reported = labelled(sheet_of(tmp_path, "text\tform\tupos", *rows))
    assert words == [(8, "come"), (11, "como")]
    assert "words 9 and 11" in reported[0]


def test_labels_are_partial_and_rows_are_alternatives(tmp_path):
    sheet = sheet_of(
        tmp_path,
        "text\tform\tlemma\tupos\tfeats\tcase",
        ["Falava.", "Falava", "", "VERB|AUX", "Person=1,3", ""],
        ["Falava.", "Falava", "falava", "", "_", ""],
    )
    [(_, [label, unlabelled])] = read_corrections([sheet])

    def admitted(lemma, upos, feats):
        return any(each.admits(Reading(lemma, upos, Features(feats))) for each in label)

    assert unlabelled == ()
    assert admitted("falar", "VERB", "Mood=Ind|Person=3") and admitted("falava", "X", "")
    assert not admitted("falar", "VERB", "Person=2")
    assert not admitted("falava", "NOUN", "Number=Sing")


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("upos", "verbo", "upos must be one of"),
        ("feats", "Masc", "Name=Value"),
        ("feats", "Person=1|Person=3", "Person=A,B"),
        ("case", "genitive", "case must be one of"),
    ],
)
def test_a_mistyped_label_is_an_error(tmp_path, column, cell, cause):
    sheet = sheet_of(tmp_path, f"text\tform\t{column}", ["Chove.", "Chove", cell])
    with pytest.raises(FlexaoError, match=f"labels.tsv:2: .*{cause}"):
        list(read_corrections([sheet]))
