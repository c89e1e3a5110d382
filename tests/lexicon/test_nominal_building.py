from flexao.lexicon import fingerprint, tables
from flexao.lexicon.building_nominals import compile_nominals

EUROPEAN = """3
gato/fp\t[CAT=nc,G=m,N=s]
ótico/fp\t[PREAO90=óptico,CAT=adj,G=m,N=s]
país/p\t[CAT=nc,G=m,N=s]
"""
FREQUENCIES = dict.fromkeys(
    ["gato", "gatos", "gata", "gatas", "país", "paí", "gamer", "gamers", "gamificação", "xpto"],
    1e-5,
)


def test_lemmas_need_evidence(tmp_path):
    (tmp_path / "pt_PT.dic").write_text(EUROPEAN, encoding="utf-8")
    (tmp_path / "pt_BR.dic").write_text("3\ngamer/B\ngata\npaí\n", encoding="utf-8")
    compile_nominals(FREQUENCIES, tmp_path, tmp_path)

    def written(name):
        lines = (tmp_path / name).read_text(encoding="utf-8").split("\n\n")[1].splitlines()
        return dict(line.split("\t") for line in lines)

    known = {"gato": "mn", "país": "m", "ótico": "a", "óptico": "a"}
    assert written("dictionary_nominals.tsv") == known
    assert written("inferred_nominals.tsv") == {"gamer": "m", "gamificação": "f"}
    assert written("frequencies.tsv")["gato"] == "4.3"
    assert written("accents.tsv")["pais"] == "país"


def test_missing_dictionaries(cli, tmp_path):
    result = cli("build", "nominals", "--dictionaries", tmp_path, fails=True)
    assert "pt_PT.dic" in result.stderr


def test_fingerprint_follows_the_data(tmp_path, monkeypatch):
    for folder in ("data/generated", "verbs/data"):
        (tmp_path / folder).mkdir(parents=True)
    monkeypatch.setattr(tables, "DATA", tmp_path / "data")
    prints = [fingerprint(), fingerprint()]
    for name in ("data/words.tsv", "verbs/data/paradigms.txt"):
        (tmp_path / name).write_text("edited")
        prints.append(fingerprint())
    assert prints[0] == prints[1]
    assert len(set(prints)) == 3
