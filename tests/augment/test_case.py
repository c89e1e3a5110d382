import pytest

from flexao.words import Columns, Features, Reading, Sentence
from flexao.words.case import derive_cases

ME = "PRON Case=Acc|Number=Sing|Person=1|PronType=Prs"
FIRST = "VERB Number=Sing|Person=1|VerbForm=Fin"
THIRD = "VERB Number=Sing|Person=3|VerbForm=Fin"
INFINITIVE = "VERB VerbForm=Inf"


def last_case(*words):
    forms, tags, feats, heads, relations = zip(*map(str.split, words), strict=True)
    readings = list(map(Reading, forms, tags, map(Features, feats)))
    columns = [Columns("_", *arc) for arc in zip(heads, relations, strict=True)]
    sentence = Sentence(list(forms), readings=readings, columns=columns)
    derive_cases(sentence)
    return sentence.readings[-1].case


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("reflexive", [f"lavei {FIRST} 0 root", f"me {ME} 1 obj"]),
        ("accusative", [f"viu {THIRD} 0 root", f"me {ME} 1 obj"]),
        ("dative", [f"deu {THIRD} 0 root", f"me {ME.replace('Acc', 'Dat')} 1 iobj"]),
        ("dative", [f"deu {THIRD} 0 root", "me PRON PronType=Prs 1 iobj"]),
        ("reflexive", [f"quero {FIRST} 0 root", f"lavar {INFINITIVE} 1 xcomp", f"me {ME} 2 obj"]),
        ("reflexive", [f"vou {FIRST} 2 aux", f"lavar {INFINITIVE} 0 root", f"me {ME} 2 obj"]),
        ("accusative", [f"quer {THIRD} 0 root", f"ver {INFINITIVE} 1 xcomp", f"me {ME} 2 obj"]),
        ("accusative", [f"viram {THIRD} 0 root", "nos PRON Person=3|PronType=Prs 1 obj"]),
        ("oblique", ["de ADP _ 2 case", "nós PRON PronType=Prs 0 root"]),
        ("nominative", ["nós PRON PronType=Prs 0 root"]),
        ("reflexive", ["se PRON PronType=Prs _ _"]),
        ("accusative", [f"ver {INFINITIVE} 1 xcomp", f"me {ME} 1 obj"]),  # a cycle
        (None, [f"me {ME} _ _"]),
        (None, ["o PRON PronType=Dem 0 root"]),
    ],
)
def test_case_follows_from_features_and_tree(case, words):
    assert last_case(*words) == case
