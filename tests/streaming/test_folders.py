import io
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from flexao.formats.decoding import read_pieces
from flexao.streaming.run import Model
from flexao.workers import Workers


def texts(output):
    return [line[9:] for line in output.splitlines() if line.startswith("# text = ")]


def test_what_is_not_text_is_skipped_and_counted(tag):
    junk = ["desktop.ini", "a.txt~", "~$a.docx", "a.bak"]
    files = {f"c/{name}": "Não" for name in junk} | {"c/m.csv": "autor,ano\nAna,1\n"}
    assert texts(tag("c", files={"c/a.txt": "Sim", **files})) == ["Sim"]
    assert not tag.error
    assert tag.stderr.count("skipped c/") == 5 and tag.stderr.endswith("5 files skipped\n")


@pytest.mark.parametrize("name", ["conllu", "html", "jsonl", "json", "tsv", "csv", "vrt", "tagged"])
def test_our_own_output_is_not_tagged_again(tag, name):
    tag("c/a.txt", "--output", name, "-o", "c/saida", files={"c/a.txt": "Ela foi à praia."})
    assert texts(tag("c")) == ["Ela foi à praia."]
    assert " output" in tag.stderr


def test_conllu_whose_text_is_elsewhere_is_input(tag):
    tag("a.txt", "-o", "c/a.conllu", files={"a.txt": "Ela foi.", "c/leia.txt": "Sim"})
    assert texts(tag("c")) == ["Ela foi.", "Sim"]


def test_with_a_column_only_the_tables_that_have_it_are_read(tag):
    files = {"c/a.csv": "texto\nSim\n", "c/b.csv": "autor,ano\nAna,1\n", "c/c.txt": "Leia"}
    assert texts(tag("c", "--column", "texto", files=files)) == ["Sim"]
    assert not tag.error
    tag("c", "--column", "corpo")
    assert "none of the files" in tag.error


@pytest.mark.parametrize(
    "bad", [b"PK\3\4cut", "é".encode() * 9 + b" \xff", "# sent_id = 1\n1\tOlá\n", "<TEI><p>"]
)
def test_an_unreadable_file_fails_the_run_and_loses_no_other(tag, tmp_path, bad):
    tag("c", "-o", "out.conllu", files={"c/1": "Um", "c/2": bad, "c/3": "Três"})
    assert texts((tmp_path / "out.conllu").read_text(encoding="utf-8")) == ["Um", "Três"]
    assert "could not read c/2" in tag.stderr and "1 file could not be read (c/2)" in tag.error
    tag("c", command="doubts")
    assert "1 file could not be read" in tag.error


def test_an_old_word_file_is_no_stray_picture(tag):
    output = tag("c", files={"c/a.txt": "Um", "c/b.doc": b"\xd0\xcf\x11\xe0" + bytes(600)})
    assert texts(output) == ["Um"] and "could not be read (c/b.doc)" in tag.error


def test_when_no_file_can_be_read_the_output_stays_as_it_was(tag, tmp_path):
    tag("c", "-o", "out", files={"c/1": "<TEI>", "out": "precious"})
    assert tag.error and (tmp_path / "out").read_text() == "precious"


def test_provenance_holds_across_blocks(tag):
    chat = "".join(f"5/3/24, 14:02 - P{n}: {n} {'inconstitucional' * 30}\n" for n in range(130))
    output = tag("chat", files={"chat": chat})
    speakers = [line[13:] for line in output.splitlines() if line.startswith("# speaker = P")]
    assert speakers == [text.split()[0] for text in texts(output)] == list(map(str, range(130)))


def test_input_text_keeps_the_markup(tag):
    assert texts(tag("a.html", "--input", "text", files={"a.html": "<p>Sim</p>"})) == ["<p>Sim</p>"]


def test_notes_on_what_would_pass_in_silence(tag):
    tag("a", files={"a": "A lição é fácil.".encode().decode("cp1252")})
    assert "encoded twice" in tag.stderr and not tag.error
    tag("a.csv", "--column", "texto", files={"a.csv": "id,texto\n1,\n"})
    assert "no record had text" in tag.stderr


@pytest.mark.parametrize(("device", "processes"), [("cpu", 4), ("cuda:0", 1)])
def test_processes_follow_where_the_model_went(device, processes, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda name: name)
    tagger = SimpleNamespace(system=SimpleNamespace(device=device))
    assert Model(threads=4, device="auto").processes(tagger) == processes


def test_windows_has_a_limit_on_workers_and_a_console_of_its_own(monkeypatch):
    console = SimpleNamespace(raw=io.BytesIO("Não é.\r\n".encode()))
    context = Mock(Pipe=lambda: (Mock(), Mock()))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: True, buffer=console))
        patch.setattr("multiprocessing.get_context", lambda method: context)
        Workers(print).start(128, print)
        assert context.Process.call_count == 60
        assert list(read_pieces(None)) == ["Não é.\r\n"]
