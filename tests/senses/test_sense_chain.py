"""From raw text to senses. The parser is a stand-in that hangs everything on the second word."""

import json
import re

import pytest

from flexao.commands.senses import command
from flexao.errors import FlexaoError
from flexao.words import Tree


class Flat:
    def __init__(self, system, folder):
        self.system = system

    def parse(self, questions):
        return self.system.choose(questions), [self.tree(q.forms) for q in questions]

    def tree(self, forms):
        """It knows `com` and a noun; any other third word is an object."""
        arcs = [(2, "nsubj"), (0, "root")]
        arcs += [(4, "case"), (2, "obl")] if forms[2] == "com" else [(2, "obj")]
        arcs += [(2, "dep")] * (len(forms) - len(arcs))
        return Tree(*zip(*arcs, strict=True))


@pytest.fixture
def senses(monkeypatch):
    monkeypatch.setattr("flexao.tagger.load_parser", Flat)
    return lambda *arguments: command(list(map(str, arguments)), standalone_mode=False)


def marks(path):
    return re.findall(r"\tcontou\t.*\t(Senses?=.*)", path.read_text(encoding="utf-8"))


def test_text_is_tagged_parsed_and_disambiguated(senses, write, train_file, tmp_path):
    text, out = write("a.txt", "Rita contou com ajuda. Rita contou moedas."), tmp_path / "out"
    senses("apply", text, "--system", "rules+tbl+nb", "--train", train_file, "-o", out)
    assert marks(out) == ["Sense=rely", "Sense=count"]
    assert "\t2\tobl\t" in out.read_text(encoding="utf-8")


def test_conllu_keeps_its_trees_unless_told_to_parse(senses, write, clause, table_file, tmp_path):
    """The stand-in takes `que` for an object, which leaves both senses that have one."""
    given, out = write("a.conllu", clause("tell", "choveu", "old")), tmp_path / "out"
    options = ("--system", "rules", "--table", table_file)
    senses("apply", given, *options, "--parse", "-o", out)
    assert marks(out) == ["Senses=count,tell"]
    senses("apply", given, *options, "-o", given)
    assert given.read_text(encoding="utf-8") == clause("tell", "choveu", "tell")


def test_text_is_never_overwritten(senses, write, table_file):
    text = write("a.txt", "Rita contou moedas.")
    with pytest.raises(FlexaoError):
        senses("apply", text, "--system", "mfs", "--table", table_file, "-o", text)
    assert text.read_text(encoding="utf-8") == "Rita contou moedas."


def test_compare_tells_what_predicted_trees_cost(senses, train_file, held_out_file, capsys):
    senses("compare", "--train", train_file, "--test", held_out_file, "--parse", "--json")
    predicted = json.loads(capsys.readouterr().out)["predicted"]
    own = predicted["systems"]["rules+tbl+mfs"]
    assert (own["tags"], own["tags_and_trees"], own["over_gold"]["points"]) == (75, 50, -25)
    assert predicted["missed"] == predicted["systems"]["mfs"]["over_gold"]["points"] == 0


def test_a_parser_is_not_scored_on_what_it_learnt(senses):
    with pytest.raises(FlexaoError, match="needs --train"):
        senses("compare", "--parse", "--folds", 2)
