def test_a_profile_worked_out_by_hand(run, run_json, write_corpus):
    corpus = write_corpus(
        "corpus.conllu",
        "Foi ir VERB; foi ser AUX; foram ser AUX; disse dizer VERB; cantou cantar VERB",
        "a o DET; a o DET; a a ADP",
    )
    profile = run_json("stats", corpus)
    assert (profile["sentences"], profile["words"], profile["forms"]) == (2, 8, 5)
    verbs = profile["verbs"]
    assert verbs["percent"] == 62.5
    ambiguous = {kind: found["words"] for kind, found in verbs["ambiguous"].items()}
    assert ambiguous == {"inflection": 2, "lemma": 3, "both": 1}
    assert [verbs["features"][name]["instances"] for name in ("person", "tense")] == [2, 2]
    assert verbs["commonest"]["lemma"][0]["gold"] == {"ir": 1, "ser": 1}
    assert {"form": "a", "words": 3, "gold": {"DET": 2, "ADP": 1}} in profile["hardest"]
    assert "V.is1s=..==" in run("stats", corpus).out


def test_pronouns_are_counted_by_derived_case(run_json, tiny_corpus):
    counts = run_json("stats", tiny_corpus)["pronouns"]["nominative/oblique"]
    assert sum(counts["nominative"].values()) > 0
    twice = run_json("stats", tiny_corpus, tiny_corpus)["pronouns"]["nominative/oblique"]
    assert twice["nominative"] == {form: 2 * n for form, n in counts["nominative"].items()}


def test_words_stay_text_in_the_terminal(run, write_corpus):
    corpus = write_corpus("corpus.conllu", "[bold]x\x1b x NOUN; [bold]x\x1b x ADJ")
    shown = run("stats", corpus).out
    assert "[bold]x" in shown and "\x1b" not in shown
