"""Precision, recall and F of the nominal featuriser, with gold and with predicted categories.

python benchmarks/featuriser.py [--train FILE] [--test FILE] [--parser MODEL] [--syntax]
    [--errors N]
"""

import argparse
from collections import Counter
from dataclasses import replace

from flexao.baselines.featuriser import Featuriser, FeaturiserSettings
from flexao.baselines.featuriser.rules import NOMINALS, compatible, inflection_of
from flexao.baselines.featuriser.scores import tally
from flexao.baselines.featuriser.system import Rules
from flexao.baselines.hmm import Hmm, HmmSettings
from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.locations import resolve_data
from flexao.systems.protocol import TrainingRun
from flexao.tagger import Tagger, load
from flexao.words import Sentence

PAPER = FeaturiserSettings(exceptions_from=("dictionary",), propagation="forward")
VARIANTS = {
    "endings and listed exceptions": replace(PAPER, exceptions_from=(), propagation="none"),
    "+ dictionary exceptions": replace(PAPER, propagation="none"),
    "+ propagation (the paper's)": PAPER,
    "+ corpus exceptions": replace(PAPER, exceptions_from=("dictionary", "corpus")),
    "+ backward propagation": FeaturiserSettings(),
}


def both_ways(tagger: Tagger, gold: list[Sentence]) -> list[list[Sentence]]:
    return [list(tagger.tag_sentences(gold, keep_upos=keep)) for keep in (True, False)]


def print_row(name: str, conditions: list[dict[str, tuple[int, int]]]) -> None:
    cells = (100 * part / (whole or 1) for ratios in conditions for part, whole in ratios.values())
    print(f"| {name} |", " | ".join(f"{cell:.2f}" for cell in cells), "|", flush=True)


def print_tagger(name: str, gold: list[Sentence], taggings: list[list[Sentence]]) -> None:
    tallies = [
        tally(gold, tagged, ([inflection_of(r.feats) for r in s.readings] for s in tagged))
        for tagged in taggings
    ]
    print_row(name, [each.ratios() for each in tallies])


def print_syntax(
    featuriser: Featuriser, model: str, gold: list[Sentence], taggings: list[list[Sentence]]
) -> None:
    parsed = load(model, parse=True).tag_sentences(gold)
    for name, sentences in (("gold", gold), ("predicted", parsed)):
        trees = [sentence.tree for sentence in sentences]
        if name == "predicted" or all(trees):
            counts = [featuriser.own_counts(gold, tagged, trees) for tagged in taggings]
            print_row(f"the config + syntax, {name} trees", counts)


def print_errors(featuriser: Featuriser, gold: list[Sentence], count: int) -> None:
    errors: Counter[str] = Counter()
    for sentence in gold:
        verdicts = featuriser.featurise(sentence.forms, [r.upos for r in sentence.readings])
        for form, truth, verdict in zip(sentence.forms, sentence.readings, verdicts, strict=True):
            expected, answer = inflection_of(truth.feats), verdict.inflection
            if truth.upos in NOMINALS and ("?" in answer or not compatible(answer, expected)):
                errors[f"{form} {truth.upos} {answer} for {expected}"] += 1
    for error, times in errors.most_common(count):
        print(times, error)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--train", default="data:bosque/pt_bosque-ud-train.conllu")
    parser.add_argument("--test", default="data:bosque/pt_bosque-ud-dev.conllu")
    parser.add_argument("--parser", default="fast", help="the model that predicts trees")
    parser.add_argument("--syntax", action="store_true", help="only the rows that use trees")
    parser.add_argument("--errors", type=int, default=0, help="list the commonest N")
    arguments = parser.parse_args()
    train, gold = (read_corpus(resolve_data(name)) for name in (arguments.train, arguments.test))
    lexicon = Lexicon.learn(train)
    run = TrainingRun(train, [], lexicon)

    print("| system | gold: P | R | F | right | predicted: P | R | F | right |")
    print("|---" * 9 + "|")
    chain = Hmm.train(run, HmmSettings())
    rules = Rules.gather(run, FeaturiserSettings())
    featuriser = Featuriser(rules, chain, lexicon)
    taggings = both_ways(Tagger(featuriser, lexicon), gold)
    for name, settings in () if arguments.syntax else VARIANTS.items():
        variant = Featuriser(Rules.gather(run, settings), chain, lexicon)
        print_row(name, [variant.own_counts(gold, tagged) for tagged in taggings])
    if not arguments.syntax:
        print_tagger("+ the HMM where it abstains", gold, taggings)
    print_syntax(featuriser, arguments.parser, gold, taggings)
    parsing = Tagger(Featuriser(replace(rules, parser=arguments.parser), chain, lexicon), lexicon)
    print_tagger("+ the HMM where it still abstains", gold, both_ways(parsing, gold))
    if arguments.syntax:
        return
    for passes, hmm in (("chain", chain), ("joint", Hmm.train(run, HmmSettings(passes="joint")))):
        print_tagger(f"{passes} HMM alone", gold, both_ways(Tagger(hmm, lexicon), gold))
    print_errors(featuriser, gold, arguments.errors)


if __name__ == "__main__":
    main()
