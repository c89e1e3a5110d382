import bz2
import gzip
import lzma
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao import FlexaoError
from flexao.formats.decoding import read_lines, read_pieces, split_lines
from flexao.formats.limits import MAX_LINE_CHARACTERS

TEXT = "A canção «É» não saiu.\nO avô pôs açúcar no café.\n"


@pytest.fixture
def saved(tmp_path):
    def save(data, name="text.txt"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return save


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
def test_encodings_and_line_ends_are_detected(saved, encoding, ending):
    path = saved(TEXT.replace("\n", ending).encode(encoding))
    assert "".join(read_lines(path)) == TEXT
    assert "".join(read_pieces(path)) == TEXT.replace("\n", ending)


def test_windows_text_is_recognised_however_late_its_first_accent(saved):
    text = "Nada de novo.\n" * 10_000 + "“Olá” – disse d’água…\n"
    assert "".join(read_lines(saved(text.encode("cp1252")))) == text


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
def test_other_code_pages_must_be_named(saved, encoding):
    path = saved(TEXT.encode(encoding))
    with pytest.raises(FlexaoError, match=f"text.txt:1: .*{encoding}.*--encoding"):
        list(read_lines(path))
    assert "".join(read_lines(path, encoding)) == TEXT


def test_damaged_utf8_is_not_taken_for_windows_text(saved):
    with pytest.raises(FlexaoError, match="text.txt:3: byte 0xE9"):
        list(read_lines(saved(TEXT.encode() + b"caf\xe9\n")))


@pytest.mark.parametrize("name", ["klingon", "zip"])
def test_unknown_encodings_are_refused(saved, name):
    with pytest.raises(FlexaoError, match="unknown encoding"):
        list(read_lines(saved(b"abc"), name))


@pytest.mark.parametrize("module", [gzip, lzma, bz2])
def test_compression_is_told_by_content(saved, module):
    packed = module.compress(TEXT.encode("utf-16"))
    assert "".join(read_lines(saved(packed))) == TEXT
    with pytest.raises(FlexaoError, match="cut short"):
        list(read_lines(saved(packed[:-12])))


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n", "PNG"),
        (b"{\\rtf1", "RTF"),
        (b"ab\0\1cde", "binary"),
    ],
)
def test_binaries_are_named(saved, data, named):
    with pytest.raises(FlexaoError, match=named):
        list(read_lines(saved(data)))


def test_a_word_document_is_named_whatever_it_is_called(tmp_path):
    with zipfile.ZipFile(tmp_path / "carta.txt", "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    with pytest.raises(FlexaoError, match=r"Word document \(.docx\)"):
        list(read_lines(tmp_path / "carta.txt"))


def test_an_endless_line_is_refused_at_the_limit(saved):
    packed = gzip.compress(b"ok\n") + gzip.compress(b"a" * 2**20) * 2000
    with pytest.raises(FlexaoError, match=f":2: .*{MAX_LINE_CHARACTERS:,}"):
        list(read_lines(saved(packed)))


@given(st.lists(st.text("a\r\n\x85\u2028", max_size=4)))
def test_lines_do_not_depend_on_how_the_text_arrives(pieces):
    pieces = list(filter(None, pieces))
    expected = [line.decode() for line in "".join(pieces).encode().splitlines(keepends=True)]
    assert list(split_lines(pieces, "text")) == expected
