"""Noun, prepositional and verb chunks, from a dependency tree; and contexts made of them."""

from collections.abc import Iterator, Sequence

from flexao.baselines.vlmc.context_tree import BOUNDARY, Context, Event
from flexao.words import VERBS, Sentence

OUTSIDE = "O"
_INSIDE_PHRASE = ("det", "case", "nummod", "amod", "flat", "compound", "fixed", "aux", "expl")
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "SYM")
_WORDS_REMEMBERED = 2


def derive_chunks(sentence: Sentence) -> list[str] | None:
    """IOB tags, or None without a tree. A chunk is a head and the words that lean on it."""
    columns, size = sentence.columns or [], len(sentence.forms)
    if not columns or not all(c.head.isdecimal() and int(c.head) <= size for c in columns):
        return None
    heads = [int(column.head) - 1 for column in columns]
    relations = [column.deprel.partition(":")[0] for column in columns]
    categories = [reading.upos for reading in sentence.readings]
    with_preposition = {heads[word] for word in range(size) if relations[word] == "case"}

    def owner(word: int) -> int:
        for _ in range(size):  # bounded, as a damaged tree may hold a cycle
            head = heads[word]
            grades = relations[word] == "advmod" and relations[head] == "amod"
            if head < 0 or not (grades or relations[word] in _INSIDE_PHRASE):
                break
            word = head
        return word

    owners, chunks = list(map(owner, range(size))), []
    for word, head in enumerate(owners):
        position = "I" if word and owners[word - 1] == head else "B"
        if categories[head] in _NOMINAL:
            chunks.append(f"{position}-{'PP' if head in with_preposition else 'NP'}")
        else:
            chunks.append(f"{position}-VP" if categories[head] in VERBS else OUTSIDE)
    return chunks


def symbol(tag: str, chunk: str) -> str:
    return f"{tag}\t{chunk}"


def history_after(history: Context, next_symbol: str, order: int) -> Context:
    """The last words of the open chunk, then each finished chunk as a single symbol."""
    open_chunk = [past for past in history if "\t" in past]
    finished = history[len(open_chunk) :]
    if "\tI-" in next_symbol:
        return (next_symbol, *open_chunk[: _WORDS_REMEMBERED - 1], *finished)[:order]
    if open_chunk:
        tag, _, chunk = open_chunk[0].partition("\t")
        finished = (tag if chunk == OUTSIDE else chunk[2:], *finished)
    return (next_symbol, *finished)[:order]


def chunk_events(tags: Sequence[str], chunks: Sequence[str], order: int) -> Iterator[Event]:
    history: Context = (BOUNDARY,)
    for next_symbol in map(symbol, tags, chunks):
        yield history, next_symbol
        history = history_after(history, next_symbol, order)
    yield history, BOUNDARY
