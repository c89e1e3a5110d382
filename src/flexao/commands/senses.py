"""`flexao senses`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flexao.commands import tagging_options as options
from flexao.commands.tagging_options import Encoding, ModelName, Out
from flexao.errors import FlexaoError, require_extra

if TYPE_CHECKING:
    from flexao.senses.classical import ClassicalSystems

command = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Holds bosque/ and senses/. Default: the data folder."),
]
Train = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Learn from this CoNLL-U, labelled with Sense= in MISC."),
]
TableFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A lexicon-grammar table. Default: induced in training."),
]
MetaRules = Annotated[
    Path | None, typer.Option(metavar="FILE", help="In place of the built-in meta-rules.")
]
Markdown = Annotated[bool, typer.Option("--markdown", help="Print the table as Markdown.")]


@command.callback()
def _group() -> None:
    """Tell a verb's senses apart. For the neural head, use flexao tag --senses.

    \b
    Examples:
      flexao senses compare --data data
      flexao senses rules contar --tbl
      flexao senses apply conto.txt --system maxent
    """


@command.command()
def induce(data: Data = None, train: Train = None, out: Out = None) -> None:
    """Write a lexicon-grammar table from a sense-labelled treebank.

    \b
    Examples:
      flexao senses induce --data data -o verbs.tsv
      flexao senses induce --train labelled.conllu
    """
    from flexao.senses.corpus import read_verbs
    from flexao.senses.induction import induce_table
    from flexao.senses.table import format_table
    from flexao.streaming.output import encode, open_output

    text = format_table(induce_table(read_verbs(train, data, "train")))
    with open_output(out) as sink:
        sink.write(encode(text))


@command.command()
def rules(
    lemmas: Annotated[
        list[str] | None, typer.Argument(metavar="[LEMMA]...", help="Default: every verb.")
    ] = None,
    tbl: Annotated[
        bool, typer.Option("--tbl", help="As learning orders and prunes them, with their record.")
    ] = False,
    data: Data = None,
    train: Train = None,
    table: TableFile = None,
    meta_rules: MetaRules = None,
) -> None:
    """Show the generated rules, each with the meta-rule it comes from.

    \b
    Examples:
      flexao senses rules contar --tbl
      flexao senses rules --table verbs.tsv --meta-rules mine.txt
    """
    from flexao.comparison.sense_reports import rule_listing
    from flexao.streaming.output import encode, open_output
    from flexao.words.normal import normal_form

    systems = _classical(data, train, table, meta_rules, needs_labels=tbl)
    wanted = [normal_form(lemma).lower() for lemma in lemmas or ()]
    if unknown := [lemma for lemma in wanted if lemma not in systems.table]:
        raise FlexaoError(f"the table has no verb {unknown[0]!r}", table)
    found = systems.learnt.rules if tbl else systems.generated
    trials = systems.learnt.trials if tbl else {}
    with open_output(None) as sink:
        for lemma in wanted or sorted(lemma for lemma in found if found[lemma]):
            sink.write(encode(rule_listing(lemma, systems.table[lemma], found, trials)))


@command.command()
def report(
    data: Data = None, train: Train = None, table: TableFile = None, meta_rules: MetaRules = None
) -> None:
    """Show each meta-rule's accuracy, and how many of its rules learning keeps.

    \b
    Example:
      flexao senses report --meta-rules mine.txt
    """
    from flexao.comparison.sense_reports import meta_rule_table
    from flexao.evaluation.tables import print_tables

    systems = _classical(data, train, table, meta_rules, needs_labels=True)
    print_tables([meta_rule_table(systems.meta_rules, systems.learnt)])


@command.command()
def apply(
    files: options.Files = None,
    system: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="mfs, nb or maxent; rules or rules+tbl; or one of each, as in rules+tbl+nb.",
        ),
    ] = "rules+tbl+mfs",
    data: Data = None,
    train: Train = None,
    table: TableFile = None,
    meta_rules: MetaRules = None,
    parse: Annotated[
        bool, typer.Option("--parse", help="Tag and parse CoNLL-U too, as all other input is.")
    ] = False,
    model: ModelName = None,
    kind: options.Input = None,
    column: options.Column = None,
    encoding: Encoding = None,
    out: Out = None,
) -> None:
    """Write CoNLL-U with senses from a classical system. Text is tagged and parsed first.

    \b
    Examples:
      flexao senses apply conto.txt --system rules+tbl+nb -o senses.conllu
      flexao senses apply parsed.conllu --system rules+mfs --table verbs.tsv
    """
    from flexao.senses.classical import SYSTEMS, needs_labels
    from flexao.streaming.output import open_output
    from flexao.streaming.run import Model
    from flexao.streaming.senses import apply_senses

    if system not in SYSTEMS:
        raise FlexaoError(f"unknown system {system!r} (known: {', '.join(SYSTEMS)})")
    # CoNLL-U that keeps its trees loses nothing, so it may be marked in place.
    if out and not parse and [file.resolve() for file in files or ()] == [out.resolve()]:
        inputs = options.find_inputs(files, options.InputKind.conllu, encoding, column, None)
    else:
        inputs = options.find_inputs(files, kind, encoding, column, out, keep_tagged=True)
    systems = _classical(data, train, table, meta_rules, needs_labels(system))
    with open_output(out) as sink:
        apply_senses(systems, system, inputs, Model(model, parse=parse), sink)
    inputs.finish()


@command.command()
def compare(
    data: Data = None,
    train: Train = None,
    test: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Score on this labelled CoNLL-U.")
    ] = None,
    dev: Annotated[bool, typer.Option("--dev", help="Score on dev instead of test.")] = False,
    folds: Annotated[
        int | None,
        typer.Option(metavar="N", min=2, help="Cross-validate within the training set instead."),
    ] = None,
    table: TableFile = None,
    meta_rules: MetaRules = None,
    model: ModelName = None,
    parse: Annotated[
        bool, typer.Option("--parse", help="Also score on the model's own tags and trees.")
    ] = False,
    json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
    markdown: Markdown = False,
) -> None:
    """Train the classical systems; score them and the model's sense head.

    \b
    Examples:
      flexao senses compare --data data --json
      flexao senses compare --data data --folds 10
      flexao senses compare --dev --parse
      flexao senses compare --train mine.conllu --test held-out.conllu --table verbs.tsv
    """
    from json import dumps

    from flexao.comparison.sense_reports import comparison_tables
    from flexao.comparison.senses import Comparison, available_systems
    from flexao.evaluation import tables
    from flexao.senses.corpus import read_verbs
    from flexao.senses.meta_rules import read_meta_rules
    from flexao.senses.table import read_table
    from flexao.tagger import load

    if json and markdown:
        raise FlexaoError("--json cannot be used with --markdown")
    if bool(test) + dev + bool(folds) > 1:
        raise FlexaoError("choose one of --test, --dev and --folds")
    if train and not (test or folds or dev or data):
        raise FlexaoError("--train needs --test or --folds")
    if parse and folds and not train:
        raise FlexaoError("--parse with --folds needs --train: parsers learn from Bosque's train")
    own_rules, own_table = read_meta_rules(meta_rules), read_table(table) if table else None
    parser = load(model, parse=True) if parse else None
    needs_head = model is not None and not parse
    names, tagger, skipped = available_systems(model, bool(folds), needs_head)
    verbs = read_verbs(train, data, "train")
    comparison = Comparison(verbs, own_rules, own_table, tagger, names, parser)
    split = "dev" if dev else "test"
    if folds:
        comparison.cross_validate(folds)
    else:
        comparison.hold_out(read_verbs(test, data, split))
    scored_on = f"{folds}-fold cross-validation" if folds else test.name if test else split
    results = {"scored_on": scored_on, **comparison.results(), "skipped": skipped}
    for name, reason in skipped.items():
        print(f"flexao: {name} is left out: {reason}", file=sys.stderr)
    if json:
        print(dumps(results, indent=1))
    elif markdown:
        print(tables.markdown(comparison_tables(results)), end="")
    else:
        tables.print_tables(comparison_tables(results))


@command.command()
def noise(data: Data = None, train: Train = None) -> None:
    """Count signs of noise in the training labels.

    \b
    Example:
      flexao senses noise --data data
    """
    from flexao.comparison.sense_reports import noise_table
    from flexao.evaluation.tables import print_tables
    from flexao.senses.corpus import read_sentences
    from flexao.senses.noise import measure_noise

    print_tables([noise_table(measure_noise(read_sentences(train, data, "train")))])


@command.command("train")
def train_head(
    data: Data = None,
    train: Train = None,
    dev: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Choose the regularisation on this CoNLL-U.")
    ] = None,
    model: ModelName = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="For head.npz. Default: senses/ in the --model folder."),
    ] = None,
) -> None:
    """Fit a sense head on a neural model's encoder, which stays as it is.

    \b
    Examples:
      flexao senses train --data data --model runs/mine
      flexao senses train --train labelled.conllu --dev held-out.conllu --model runs/mine
    """
    if out is None and model is None:
        raise FlexaoError("name the model with --model, or the head's folder with --out")
    if out and out.exists() and not out.is_dir():
        raise FlexaoError("is a file, not a folder for a sense head", out)
    require_extra("train", "training a sense head", "sklearn")
    from flexao.senses.corpus import read_verbs
    from flexao.senses.head import HEAD_FILE, as_encoder, write_head
    from flexao.systems.checkpoint import find_checkpoint
    from flexao.tagger import load
    from flexao.training.sense_head import train_weights

    folder, tagger = find_checkpoint(model), load(model)
    encoder = as_encoder(tagger.system, folder)
    examples = read_verbs(train, data, "train", trees=False)
    held_out = read_verbs(dev, data, "dev", trees=False) if dev or not train else []
    weights = train_weights(tagger, encoder, examples, held_out, print)
    path = (out or folder / "senses") / HEAD_FILE
    write_head(weights, path)
    print(f"Wrote {path}: {len(weights.lemmas):,} verbs, {path.stat().st_size / 1e6:.1f} MB")


def _classical(
    data: Path | None,
    train: Path | None,
    table: Path | None,
    meta_rules: Path | None,
    needs_labels: bool,
) -> "ClassicalSystems":
    """A user's table is enough, unless labels are needed or were named."""
    from flexao.senses.classical import ClassicalSystems
    from flexao.senses.corpus import read_verbs
    from flexao.senses.meta_rules import read_meta_rules
    from flexao.senses.rules import unknown_properties
    from flexao.senses.table import read_table

    own_rules, own_table = read_meta_rules(meta_rules), read_table(table) if table else None
    verbs = read_verbs(train, data, "train") if needs_labels or data or train or not table else []
    systems = ClassicalSystems(verbs, own_rules, own_table)
    for meta in own_rules if meta_rules else ():
        for name in unknown_properties(systems.table, meta):
            warning = f"rule {meta.name!r} names {name!r}, which no sense in the table has"
            print(f"flexao: {meta.source}:{meta.line}: {warning}", file=sys.stderr)
    return systems
