import pytest

from flexao.errors import FlexaoError
from flexao.lexicon.verbs import paradigm
from flexao.lexicon.verbs.building import build_inventory


def test_conjugate_into_a_pipe(cli):
    result = cli("conjugate", "Po\u0302r")
    rows = [line.split("\t") for line in result.stdout.splitlines()]
    feats = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
    assert ["pôs", "pôr", "VERB", "V.is3s=..==", feats, "verb", "_"] in rows
    assert result.stderr == ""


def test_conjugate_as_a_table_says_when_it_guesses(cli):
    result = cli("conjugate", "blorgar", "--output", "table")
    assert "guessed" in result.stderr and "guessed" in result.stdout
    assert all(text in result.stdout for text in ("não blorgues", "blorgámos¹", "¹ European"))


def test_conjugate_points_from_a_form_to_its_verbs(cli):
    assert "ser or ir" in cli("conjugate", "foi", fails=True).stderr


def test_building_the_inventory(tmp_path):
    words = {"lugar": 1e-4, "xis": 1e-8}
    for lemma, frequency in {"falar": 1e-4, "cantar": 1e-5, "fazer": 1e-3, "fallar": 1e-7}.items():
        words |= {form.form: frequency for form in paradigm(lemma)}
    (tmp_path / "pt_PT.dic").write_text("2\nzurzir/X\t[CAT=v,T=inf]\nmar/p\t[CAT=nc]\n")
    (tmp_path / "pt_BR.dic").write_text("2\nlugar/c\nbalir/ajk\n")
    build_inventory(words, tmp_path, tmp_path)

    def verbs(name):
        lines = (tmp_path / name).read_text(encoding="utf-8").splitlines()
        return dict(line.split("\t") for line in lines if line[0] != "#")

    attested = verbs("lemmas.tsv")
    assert float(attested["falar"]) - float(attested["cantar"]) == pytest.approx(1)
    assert not {"fallar", "fizer", "lugar"} & attested.keys()
    assert verbs("dictionary-lemmas.tsv").keys() == {"zurzir", "balir"}

    (tmp_path / "pt_PT.dic").write_text("1\nword\n")
    with pytest.raises(FlexaoError, match="pt_PT.dic: no verb"):
        build_inventory(words, tmp_path, tmp_path)
