"""Labelled sentences dressed as headlines, chat and tweets."""

from random import Random
from string import ascii_letters

from flexao.augment.noise import choose_style, unaccented
from flexao.lexicon import Lexicon
from flexao.words import Columns, Reading, Sentence
from flexao.words.gold import agrees

_EMOTICONS = (":)", ":(", ":D", ";)", "😂", "😍", "🙏", "👏", "😭", "🔥")


def restyle(sentence: Sentence, lexicon: Lexicon, rng: Random) -> str:
    """Change the sentence in place, and name the style.

    Lemmas keep their accents, and so do words whose reading the lexicon would lose without them.
    """
    style = choose_style(rng)
    for index, form in enumerate(sentence.forms):
        sentence.forms[index] = style.casing(form)
        bare = unaccented(sentence.forms[index])
        loses_accent = style.unaccented and bare != sentence.forms[index]
        if loses_accent and _admits(lexicon, bare, sentence.readings[index]):
            sentence.forms[index] = bare
    if style.casing is not str and rng.random() < 0.75:
        _drop_full_stop(sentence)
    if not lexicon.own_tagset and style.casing is str.lower and rng.random() < 0.3:
        _decorate(sentence, lexicon, rng)
        return "tweet"
    return style.name


def _admits(lexicon: Lexicon, form: str, gold: Reading) -> bool:
    return any(agrees(gold, reading) for reading in lexicon.readings(form))


def _drop_full_stop(sentence: Sentence) -> None:
    last = str(len(sentence.forms))
    is_head = any(column.head == last for column in sentence.columns or [])
    if sentence.forms[-1] == "." and last != "1" and not is_head:
        del sentence.forms[-1], sentence.readings[-1]
        if sentence.columns:
            del sentence.columns[-1]


def _decorate(sentence: Sentence, lexicon: Lexicon, rng: Random) -> None:
    words = [unaccented(form) for form in sentence.forms if form.isalpha()] or ["eu"]
    link = "https://example.org/" + "".join(rng.choices(ascii_letters, k=6))
    mention = f"@{max(rng.choices(words, k=3), key=len)}{rng.randrange(100)}"
    endings = [*rng.sample(_EMOTICONS, 2), "#" + max(words, key=len), link]
    if rng.random() < 0.4:
        _insert(sentence, 0, mention, lexicon)
    for form in rng.sample(endings, rng.randint(1, 2)):
        _insert(sentence, len(sentence.forms), form, lexicon)


def _insert(sentence: Sentence, index: int, form: str, lexicon: Lexicon) -> None:
    sentence.forms.insert(index, form)
    sentence.readings.insert(index, lexicon.readings(form)[0]._replace(source=""))
    if sentence.columns is None:
        return
    columns = [
        column._replace(head=str(int(column.head) + 1))
        if column.head.isdecimal() and int(column.head) > index
        else column
        for column in sentence.columns
    ]
    columns.insert(index, Columns())
    root = next((n for n, column in enumerate(columns, 1) if column.head == "0"), None)
    if root:
        columns[index] = Columns(head=str(root), deprel="discourse")
    sentence.columns = columns
