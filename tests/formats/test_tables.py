"""The data files that linguists edit."""

import os
import shutil
from pathlib import Path
from unicodedata import normalize

import pytest

import flexao
from flexao.tables import read_mapping, read_rows

TABLE = "# Palavras, e o que são\n\nação\tF\npé\tM,F\n"
SAVED = {
    "mark": TABLE.encode("utf-8-sig"),
    "windows": TABLE.replace("\n", "\r\n").encode("cp1252"),
    "utf-16": TABLE.encode("utf-16"),
    "decomposed": normalize("NFD", TABLE).encode(),
    "spreadsheet": '"# Palavras, e o que são"\t\t\n\t\t\nação\tF\t\npé\t"M,F"\t\n'.encode(),
    "comment below": (TABLE + "# fim\n").encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_however_it_was_saved(tmp_path, how):
    path = tmp_path / "table.tsv"
    path.write_bytes(SAVED[how])
    assert list(read_rows(path, 2)) == [["ação", "F"], ["pé", "M,F"]]
    assert read_mapping(path) == {"ação": "F", "pé": "M,F"}


def test_an_edited_word_list(cli, tmp_path):
    package = shutil.copytree(Path(flexao.__file__).parent, tmp_path / "src" / "flexao")
    words = package / "lexicon" / "data" / "words.tsv"
    text, env = words.read_text(encoding="utf-8"), {**os.environ, "PYTHONPATH": str(package.parent)}
    words.write_text(text + "INTJ\t_\t=\t_\tzumba\n", encoding="utf-8-sig")
    assert "zumba\tINTJ" in cli("analyse", "zumba", env=env).stdout
    words.write_text("INTJ zumba\n" + text, encoding="utf-8")
    assert "words.tsv:1: expected" in cli("analyse", "zumba", env=env, fails=True).stderr
