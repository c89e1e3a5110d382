import json
import re
import shutil
from pathlib import Path

import pytest

from flexao.comparison.folds import assign_folds
from flexao.comparison.plan import check_spec, read_plan
from flexao.words import Sentence

FLOORS = """
[[systems]]
name = "first"
system = "first"
[[systems]]
name = "frequent"
config = "frequent.toml"
"""
SPLIT = '[data]\ntrain = "corpus.conllu"\ntest = "corpus.conllu"\n'


@pytest.fixture
def plan(tmp_path, tiny_corpus, monkeypatch):
    monkeypatch.setenv("FLEXAO_CACHE", str(tmp_path / "cache"))
    shutil.copy(tiny_corpus, tmp_path / "corpus.conllu")
    (tmp_path / "frequent.toml").write_text('system = "frequent"\n')

    def write(text):
        path = tmp_path / "compare.toml"
        path.write_text(f"out = '{tmp_path / 'out'}'\nsamples = 200\n{text}", encoding="utf-8")
        return path

    return write


def test_every_kind_of_system_on_a_fixed_split(plan, run_json, tiny_corpus, tiny_model, tmp_path):
    others = f"""
[[systems]]
name = "saved"
model = '{tiny_model}'
[[systems]]
name = "oracle"
predicted = "corpus.conllu"
words_per_second = 5000
"""
    result = run_json("compare", plan(SPLIT + FLOORS + others))
    assert result == json.loads((tmp_path / "out/comparison.json").read_text(encoding="utf-8"))
    first, frequent, saved, oracle = result["systems"].values()

    for condition, options in (("predicted_category", ()), ("gold_category", ("--keep", "upos"))):
        alone = run_json("evaluate", tiny_corpus, "--model", tiny_model, *options)
        assert saved[condition]["scores"].items() <= alone.items()
    assert frequent["train_seconds"] is not None and saved["train_seconds"] is None

    upos = first["predicted_category"]["measures"]["UPOS"]
    assert upos["low"] < upos["accuracy"] == first["predicted_category"]["scores"]["UPOS"]
    assert upos["accuracy"] < upos["high"]
    gain = oracle["predicted_category"]["measures"]["UPOS"]["difference"]
    assert gain["points"] == pytest.approx(100 - upos["accuracy"], abs=0.011) and gain["p"] < 0.05
    matrix = first["confusion"]["category"]
    assert sum(row.get(name, 0) for name, row in matrix.items()) == upos["right"]
    assert first["errors"][0]["examples"][0]["word"].lower() == first["errors"][0]["form"]
    assert oracle["errors"] == []


def test_runs_are_cached_until_settings_or_data_change(plan, run, tmp_path):
    def cached(config, *options):
        return re.findall(r"(\w+): cached", run("compare", config, *options).err)

    config = plan(SPLIT + FLOORS)
    assert cached(config) == []
    before = (tmp_path / "out/comparison.json").read_bytes()
    assert cached(config) == ["first", "frequent"]
    assert (tmp_path / "out/comparison.json").read_bytes() == before
    assert cached(config, "--fresh", "--only", "first") == []
    assert cached(plan(SPLIT + FLOORS + "set = { seed = 7 }")) == ["first"]
    for stored in (tmp_path / "cache/compare").iterdir():
        stored.write_bytes(stored.read_bytes()[:50])
    assert cached(config) == []
    corpus = tmp_path / "corpus.conllu"
    corpus.write_bytes(corpus.read_bytes().replace(b"\tNOUN\t", b"\tADJ\t", 1))
    assert cached(config) == []


def test_editing_a_rules_file_ends_its_cached_run(plan, run, tmp_path):
    rules = tmp_path / "mine.rules"
    rules.write_text("# one\n")
    config = plan(SPLIT + FLOORS + f"set.rules = {{ scenario = 'all', file = '{rules}' }}")
    run("compare", config)
    rules.write_text("# two\n")
    assert "frequent: running" in run("compare", config).err


def test_cross_validation_learns_nothing_from_the_held_out_document(plan, run_json, write_corpus):
    # Each document has a word, and a lemma for it, that no other has.
    sentences = [f"zzz{letter} lema{letter} NOUN" for letter in "aabbcc"]
    comments = [text for letter in "abc" for text in (f"# newdoc id = {letter}", "# more")]
    corpus = write_corpus("documents.conllu", *sentences, comments=comments)
    oracle = '[[systems]]\nname = "oracle"\npredicted = "documents.conllu"\n'
    result = run_json("compare", plan(FLOORS + oracle), "--train", corpus, "--folds", 3)
    frequent = result["systems"]["frequent"]["predicted_category"]
    assert frequent["measures"]["unknown"]["total"] == 6
    assert [fold["Lemmas"] for fold in frequent["folds"]] == [0, 0, 0]
    assert result["systems"]["oracle"]["predicted_category"]["measures"]["Lemmas"]["right"] == 6


@pytest.mark.parametrize(
    "comment",
    [
        lambda n: f"# sent_id = doc{n // 3}-{n % 3}",
        lambda n: "# newdoc" if n % 3 == 0 else "# other",
        lambda n: f"# newdoc_id = {n // 3}",
    ],
)
def test_folds_keep_documents_whole(comment):
    folds, _ = assign_folds([Sentence(["x"], comments=[comment(n)]) for n in range(24)], 4, seed=1)
    assert sorted(index for fold in folds for index in fold) == list(range(24))
    assert [len({index // 3 for index in fold}) for fold in folds] == [2] * 4


def test_without_documents_folds_are_runs_of_sentences():
    assert assign_folds([Sentence(["x"])] * 4, 2, seed=0)[0] == [[0, 1], [2, 3]]


def test_reports_keep_markup_as_text_and_fetch_nothing(plan, run, write_corpus, tmp_path):
    write_corpus("gold.conllu", "<script>x x NOUN; <img> x NOUN")
    write_corpus("wrong.conllu", "<script>x x <b>; <img> x NOUN")
    write_corpus("cut.conllu", "<script> x X; x x X; <img> x NOUN")
    config = plan("""title = "<u>"
data.test = "gold.conllu"
systems = [
    { name = "<i>|a", predicted = "wrong.conllu", words_per_second = 10, note = "<s>" },
    { name = "cut", predicted = "cut.conllu", words_per_second = 100 },
]""")
    assert r"| \<i\>\|a | 50.00 |" in run("compare", config, "--markdown").out
    page = (tmp_path / "out/comparison.html").read_text(encoding="utf-8")
    assert not re.search(r"<(script|img|b|i|u|s)>|https?:|src=", page)
    assert "<mark>&lt;script&gt;x</mark>" in page and page.count("<circle") == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SPLIT + FLOORS + "colour = 1", "unknown key 'systems.colour'"),
        (SPLIT + FLOORS + "set.model.depth = 1", "system 'frequent': unknown key 'model.depth'"),
        (SPLIT + FLOORS + 'model = "fast"', "exactly one of"),
        (SPLIT + FLOORS + FLOORS, "two systems are named 'first'"),
        ('reference = "best"\n' + SPLIT + FLOORS, "'best', is not among"),
        ("folds = 50\n" + SPLIT + FLOORS, "50 folds need 50 documents"),
        (FLOORS, "need 'data.train'"),
    ],
)
def test_mistakes_are_found_before_anything_runs(plan, refusal, tmp_path, text, cause):
    assert cause in refusal("compare", plan(text))
    assert not (tmp_path / "out").exists() and not (tmp_path / "cache/compare").exists()


@pytest.mark.parametrize("name", ["compare", "compare-classical", "compare-vlmc"])
def test_the_published_comparisons_are_valid(name):
    for entry in read_plan(Path(__file__).parents[2] / f"configs/{name}.toml").systems:
        if entry.trains:
            check_spec(entry)


def test_induced_constituents_report_their_bracket_scores(plan, run_json):
    systems = "".join(
        f'[[systems]]\nname = "{n}"\nconfig = "{n}"\n' for n in ("vlmc", "vlmc-spans")
    )
    plain, spans = run_json("compare", plan(SPLIT + systems))["systems"].values()
    assert plain["gold_category"]["own"] == {}
    own, name = spans["gold_category"]["own"], "brackets, up to 10 words: F"
    assert own[f"{name}, left-branching"] < own[f"{name}, CCM"] <= own[f"{name}, best binary tree"]


def test_a_shipped_comparison_runs_by_name_and_its_page_explains_each_score(
    run_json, tiny_corpus, tmp_path, monkeypatch
):
    monkeypatch.setenv("FLEXAO_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    run_json("compare", "compare", "--only", "first", "--train", tiny_corpus, "--test", tiny_corpus)
    page = (tmp_path / "runs/compare/comparison.html").read_text(encoding="utf-8")
    scores = page.partition("<section id=scores>")[2].partition("</section>")[0]
    columns = re.findall(r"<th class=n><span>(?:<abbr[^>]*>)?([^<]+)", scores)
    assert {"IFtag", "FullVerb", "ambiguous"} <= set(columns)
    assert sorted(re.findall("<dt>(.*?)</dt><dd>[^<]", scores)) == sorted(set(columns))


def test_a_system_may_name_a_shipped_config(plan, run_json):
    result = run_json("compare", plan(SPLIT + '[[systems]]\nname = "x"\nconfig = "first"\n'))
    assert result["systems"]["x"]["kind"] == "trained"
