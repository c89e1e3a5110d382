"""`flexao search` and `flexao count`."""

import json
import random
import re
from collections import Counter
from io import StringIO
from pathlib import Path
from unicodedata import normalize

import pytest

from flexao import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.writer import Output
from flexao.search.attributes import scan_conllu
from flexao.search.expressions import matcher
from flexao.search.patterns import find
from flexao.search.query import parse_query

CORPUS = """# sent_id = s1
# speaker = Ana
1 Ela ela PRON _ Person=3|PronType=Prs 2 nsubj _ _
2 tem ter AUX _ Mood=Ind|VerbForm=Fin 0 root _ _
3 já já ADV _ _ 2 advmod _ _
4 visto ver VERB _ VerbForm=Part 2 xcomp _ _
4.1 visto ver VERB _ _ _ _ _ _
5-6 nas _ _ _ _ _ _ _ _
5 em em ADP _ _ 7 case _ _
6 as o DET _ PronType=Art,Dem 7 det _ _
7 casinhas casinha NOUN _ Number=Plur 4 obl _ Base=casa|SpaceAfter=No
8 . . PUNCT _ _ 2 punct _ _

# speaker = Rui
1 Nao não ADV R......n.== _ 3 advmod _ Norm=Não
2 lhe ele PRON Pp..3s=.d== PronType=Prs 3 iobj _ _
3 digas dizer VERB V.sp2s=..== Mood=Sub 0 root _ _
4 <b> <b> X N=...==n.== _ 3 obj _ _

"""
CORPUS = re.sub("(?m)^[0-9].*", lambda row: row[0].replace(" ", "\t"), CORPUS)
TEXT = "Ela foi ao mar. Ele viu a casa e a rua.\n\nNós fomos à casa dela."


@pytest.fixture
def search(tag):
    def run(query, *arguments, content=CORPUS):
        arguments = arguments or ["c.conllu"]
        files = {"c.conllu": content, "t.txt": TEXT}
        # With no such model, anything that tried to load one would fail.
        model = {} if "t.txt" in arguments else {"model": "absent"}
        output = tag(query, *arguments, "--output", "jsonl", files=files, command="search", **model)
        return [json.loads(line) for line in output.splitlines()]

    return run


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('[lemma="ter"] []{0,2} [VerbForm="Part"]', ["tem já visto"]),
        ('"ela|NAO"%c', ["Ela", "Nao"]),
        ('"ja"%d', ["já"]),
        ("'.'%l within s;", ["."]),
        ('"cas"', []),
        ('[upos="VERB" & Mood!="Sub"]', ["visto"]),
        ('[Mood=".*"]', ["tem", "digas"]),
        ('[upos="VERB" & Mood="_"]', ["visto"]),
        ('[!(upos="P.*" | upos="A.*") & !upos="VERB|X" | word="em"]', ["nas", "nas", "casinhas"]),
        ('[PronType="Dem"] []', ["nas casinhas"]),
        ('[case="nominative|dative"]', ["Ela", "lhe"]),
        ('[tag="V.sp.*|Nc.*"]', ["casinhas", "digas"]),
        ('[deprel="root"] ("já" | [upos="X"])', ["tem já", "digas <b>"]),
        ('[norm="Não"] | [base="casa|ver"]', ["visto", "casinhas", "Nao"]),
        ('[upos="PUNCT"] []', []),
        ("<s> [] | [] </s>", ["Ela", ".", "Nao", "<b>"]),
        ('[upos="AUX|ADV|VERB"]+', ["tem já visto", "Nao", "digas"]),
        (normalize("NFD", '"já"'), ["já"]),
    ],
)
def test_queries(search, query, expected):
    assert [match["match"] for match in search(query)] == expected


def test_a_match_says_where_it_is(search):
    first, second = search('[upos="DET|X"]', "c.conllu", "--context", 3)
    assert [first[key] for key in ("sent_id", "id", "speaker", "left", "match", "right")] == [
        "s1", 6, "Ana", "tem já visto ", "nas", " casinhas.",
    ]  # fmt: skip
    assert (first["words"][0]["form"], second["sent_id"]) == ("as", "2")
    assert len(search("[]", "c.conllu", "-n", 3)) == 3
    assert search('"tem" []+', "c.conllu", "--shortest")[0]["match"] == "tem já"


def test_text_is_tagged_first_and_agrees_with_its_tagged_copy(search, tag):
    query = '[upos="DET"] [upos="NOUN"]'
    matches = search(query, "t.txt")
    assert matches and all(TEXT[m["start"] : m["end"]] == m["match"] for m in matches)
    unplaced = [match | {"start": None, "end": None} for match in matches]
    assert search(query, content=tag("t.txt")) == unplaced
    files = [match["file"] for match in search(query, "c.conllu", "t.txt", "c.conllu")]
    assert files == ["c.conllu", *["t.txt"] * len(matches), "c.conllu"]
    blank = "1\tcasa" + "\t_" * 8 + "\n\n"
    assert search('[upos!="_"]', "c.conllu", "t.txt", content=blank)[0]["match"] == "casa"
    assert not search('[deprel="root"]', "t.txt") and "no syntax" in tag.stderr


@pytest.mark.parametrize(
    ("query", "cause", "rest"),
    [
        ('[lema="ter"]', "did you mean lemma", 'lema="ter"]'),
        ('[] [mood="Sub"]', "did you mean Mood", 'mood="Sub"]'),
        ('[lemma="ter"', "expected ]", ""),
        ("[lemma=ter]", "in quotes", "ter]"),
        ("[lemma=“ter”]", "curly", "“ter”]"),
        ('"ter', "never closed", '"ter'),
        ('"te(r"', "regular expression", '(r"'),
        ('"a"%x', "flags", "%x"),
        ("[]{3,1}", "smaller", "{3,1}"),
        ("[]{a}", "expected {2}", "{a}"),
        ("[]*", "optional", "[]*"),
        ('"a" )', "or the end", ")"),
        ("casa", "such as", "casa"),
        ("(" * 41 + "[]", "nested", "[]"),
        (r'"(a+)+\1"', "repetition", r'(a+)+\1"'),
    ],
)
def test_a_mistake_gets_a_caret(search, tag, query, cause, rest):
    assert search(query) == []
    message, shown, caret = tag.error.split("\n")
    assert cause in message and shown[caret.index("^") :] == rest


def words_of(letters):
    rows = [f"{n}\t{letter}" + "\tX" * 3 + "\t_" * 5 for n, letter in enumerate(letters, 1)]
    return next(scan_conllu(["\n".join(rows)], ""))


def test_patterns_agree_with_regular_expressions():
    chance = random.Random(0)

    def expression(depth):
        if not depth or chance.random() < 0.3:
            return chance.choice("ab.")
        inner = chance.choice(["", "", "|"]).join(expression(depth - 1) for _ in range(2))
        return f"({inner})" + chance.choice(["", "?", "*", "+", "{2}", "{0,2}", "{2,}"])

    for _ in range(300):
        regex, text = expression(3), "".join(chance.choices("ab", k=chance.randint(1, 7)))
        whole = re.compile(regex).fullmatch
        assert bool(matcher(regex, False)(text)) == bool(whole(text)), (regex, text)
        if whole(""):
            continue
        pattern = parse_query(re.sub("[ab]", r'"\g<0>"', regex).replace(".", "[]"))
        for pick in (min, max):
            expected = []
            for start in range(len(text)):
                ends = [end for end in range(start, len(text) + 1) if whole(text[start:end])]
                if ends and (not expected or pick(ends) > expected[-1][1]):
                    expected.append((start, pick(ends)))
            assert find(pattern, words_of(text), len(text), pick is min) == expected, (regex, text)


@pytest.mark.parametrize(
    "query",
    [
        '"b" ' + "(" * 30 + '"a"' + ")+" * 30,
        '"b" ((("a"?){999999999}){999999999} | "a" "a")*',
        '"(k+)+s"',
        '"(k|kk)*s"',
        '"' + "k?" * 60 + "k" * 60 + 's"',
    ],
)
def test_no_repetition_takes_exponential_time(query):
    words = words_of(["k" * 80, *"a" * 40])
    assert find(parse_query(query), words, words.size) == []


SAVED = {
    "windows": CORPUS.replace("\n", "\r\n"),
    "old mac": CORPUS.replace("\n", "\r"),
    "padded": CORPUS.replace("\n", "\t\n"),
    "spaced": CORPUS.replace("\t", " \t"),
    "gaps": "\n\n" + CORPUS.replace("\n\n", "\n\n\n \n").replace("Ana\n", "Ana\n\n"),
    "unended": CORPUS.rstrip(),
    "decomposed": normalize("NFD", CORPUS),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_quick_reader_takes_files_however_they_were_saved(search, how):
    def read(pieces):
        return [(w.sent_id, w.tokens(), w.column("lemma")) for w in scan_conllu(pieces, "")]

    assert read(SAVED[how]) == read([SAVED[how]]) == read([CORPUS])
    assert search("[]", content=SAVED[how]) == search("[]")


@pytest.mark.parametrize(
    "damage", [("\n3\tdigas", "\n4\tdigas"), ("\tiobj", ""), ("5-6", "5-9"), ("\tele", "\t")]
)
def test_the_quick_reader_refuses_as_the_full_one_does(damage):
    text = CORPUS + "# só\n\n\n" + CORPUS.replace(*damage)
    with pytest.raises(FlexaoError) as full:
        list(parse_conllu(StringIO(text), "f"))
    with pytest.raises(FlexaoError, match=re.escape(str(full.value))):
        list(scan_conllu([text], "f"))


def test_the_concordance_in_each_format(tag):
    from flexao.search.concordance import Concordance, Search

    def output(*more):
        query = '[upos="VERB|X"]'
        return tag(query, "c.conllu", *more, files={"c.conllu": CORPUS}, command="search")

    assert len({line.index("⟦") for line in output().splitlines()}) == 1
    assert "Nao lhe digas\t<b>\t\t<b>" in output("--output", "tsv")
    assert "<b>" not in output("--output", "html") and "speaker Rui" in tag.stdout
    output("-n", 2, "-o", "x.xlsx")
    book = pytest.importorskip("python_calamine").CalamineWorkbook.from_path("x.xlsx")
    assert [row[3] for row in book.get_sheet_by_index(0).to_python()] == ["match", "visto", "digas"]
    output("-o", "x.conllu")
    assert "does not write conllu" in tag.error

    from flexao.formats.writer import Origin

    shown = []
    with Concordance(Search("[]", 20), None, "table", Output(shown.append, 40), "en") as lines:
        sentences = [(Origin(), words_of(["漢字漢字", "\x1b[2J", "a", "b" * 30]))]
        lines.deliver(lines.task(Origin())(sentences))
    plain = re.sub(r"\x1b\[[0-9;]*m", "", b"".join(shown).decode())
    assert "\x1b" not in plain and len(plain.splitlines()[0]) <= 40


def count(tag, *arguments):
    files = {"c.conllu": CORPUS, "t.txt": TEXT}
    output = tag(*arguments, "--output", "jsonl", files=files, command="count")
    return [tuple(json.loads(line).values()) for line in output.splitlines()]


def test_counts_equal_a_plain_scripts(tag, tiny_corpus):
    rows = [line.split("\t") for line in Path(tiny_corpus).read_text("utf-8").splitlines()]
    expected = Counter((row[2], row[3]) for row in rows if row[0].isdecimal())
    assert count(tag, tiny_corpus) == [
        (*key, n, round(1e6 * n / expected.total(), 2))
        for key, n in sorted(expected.items(), key=lambda item: (-item[1], item[0]))
    ]


def test_counting_matches_and_groups(tag):
    where = ("--where", '[upos="ADV"] []')
    assert count(tag, "c.conllu", "--by", "word%cd,speaker", *where) == [
        ("Ana", "ja visto", 1, 125000.0), ("Rui", "nao lhe", 1, 250000.0),
    ]  # fmt: skip
    assert count(tag, "c.conllu", "--by", "Mood", "--min", 2) == [("_", 10, 833333.33)]
    both = count(tag, "c.conllu", "t.txt", "--by", "file", "--where", '"casinhas"')
    assert both == [("c.conllu", 1, 83333.33), ("t.txt", 0, 0.0)]
    top = count(tag, "c.conllu", "t.txt", "--by", "word", "--per-file", "-n", 1)
    assert [row[:2] for row in top] == [("c.conllu", "."), ("t.txt", "a")]
    assert not count(tag, "c.conllu", "--by", "lema") and "did you mean lemma" in tag.error
    table = tag("c.conllu", "--by", "upos", "--output", "table", command="count").splitlines()
    assert table[:2] == ["upos   count  per_million", "ADV        2   166,666.67"]


def test_counting_by_a_carried_column(tag):
    files = {"r.csv": "autor,texto\nAna,Ela foi.\nRui,Foi.\nAna,Sim."}
    Path("r.conllu").write_text(tag("r.csv", "--column", "texto", files=files), "utf-8")
    for source in (["r.csv", "--column", "texto"], ["r.conllu"]):
        assert count(tag, *source, "--by", "meta::autor") == [("Ana", 5, 1e6), ("Rui", 2, 1e6)]
        assert [row[:2] for row in count(tag, *source, "--by", "doc")] == [
            ("1", 3),
            ("2", 2),
            ("3", 2),
        ]
        found = json.loads(tag('"Sim"', *source, "--output", "jsonl", command="search"))
        assert (found["record"], found["fields"]) == (3, {"autor": "Ana"})
