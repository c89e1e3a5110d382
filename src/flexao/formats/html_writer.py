"""The text as a page where each word shows its readings. No script, so Jupyter keeps it whole."""

import html
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from flexao.formats.arcs import tree_svg
from flexao.formats.conllu_writer import token_rows
from flexao.formats.plain_words import (
    DOUBTFUL_BELOW,
    arc_name,
    category_name,
    label,
    norm_and_base,
    percent,
    place_name,
    reading_name,
)
from flexao.formats.writer import NUMBER, Origin, Writer, field_text, place_of, visible
from flexao.words import Reading, Sentence, Word

_NOTEBOOK_SENTENCES = 200
_MOST_SHOWN, _WORTH_SHOWING = 6, 0.005
_COLOURED = ("NOUN", "PROPN", "VERB", "AUX", "ADJ", "ADV", "PRON", "DET", "ADP")
_UNTICKED = ("DET", "ADP")


@cache
def _style() -> str:
    return f"<style>\n{Path(__file__).with_name('page.css').read_text(encoding='utf-8')}</style>\n"


def escape(text: str) -> str:
    return html.escape(visible(text, keep_layout=True))


def page_head(title: str, language: str) -> str:
    return (
        f'<!doctype html>\n<html class="flexao" lang="{language}">\n<head>\n'
        '<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy"'
        " content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        f"<title>{escape(title)}</title>\n{_style()}</head>\n<body>\n"
    )


class HtmlWriter(Writer):
    def head(self) -> str:
        head = page_head(label("title", self.language), self.language)
        return head + _legend(self.language, self.parse)

    def opening(self, origin: Origin) -> str:
        fields = "".join(
            f" · {escape(name)}: {escape(field_text(value))}"
            for name, value in origin.fields.items()
        )
        return f'<div class="fx-origin"><b>{escape(origin.name)}</b>{fields}</div>\n'

    empty_record = opening

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        return _paragraph(sentence, NUMBER, self.language)

    def foot(self) -> str:
        return "</body>\n</html>\n"


def notebook_html(sentences: Sequence[Sentence], language: str = "en") -> str:
    shown = sentences[:_NOTEBOOK_SENTENCES]
    parts = [_paragraph(sentence, str(n), language) for n, sentence in enumerate(shown, 1)]
    if hidden := len(sentences) - len(shown):
        parts.append(f'<p class="fx-note">{hidden} {label("more_sentences", language)}.</p>')
    legend = _legend(language, any(sentence.parse for sentence in shown))
    # MathJax would take what lies between two `R$` for a formula.
    return (
        f'<div class="flexao tex2jax_ignore mathjax_ignore" style="padding-bottom:10rem">\n'
        f"{_style()}{legend}{''.join(parts)}</div>"
    )


def _legend(language: str, parse: bool) -> str:
    """Each box turns one category's colour on or off, by CSS alone."""
    boxes = " ".join(
        f'<label class="fx-{upos}"><input type="checkbox"{" checked" * (upos not in _UNTICKED)}>'
        f"{category_name(upos, language)}</label>"
        for upos in _COLOURED
    )
    hint = label("hint", language) + f" {label('tree_hint', language)}" * parse
    return (
        f'<p class="fx-note">{hint}'
        f' <span class="fx-doubt">{label("doubtful", language)}</span>'
        f" {label('below', language)} {DOUBTFUL_BELOW:.0%}.</p>\n"
        f'<p class="fx-note fx-colours">{label("colours", language)}: {boxes}</p>\n'
    )


def _paragraph(sentence: Sentence, number: str, language: str) -> str:
    parts, words, tree = [], sentence.words, sentence.tree
    for token, first, end, spaced in token_rows(sentence):
        doubtful = any(word.confidence < DOUBTFUL_BELOW for word in words[first:end])
        card = "".join(
            _word_rows(word, arc_name(word, sentence) if tree else "", language)
            for word in words[first:end]
        )
        upos = words[first].upos
        classes = " fx-doubt" * doubtful + f" fx-{upos}" * (upos in _COLOURED)
        parts.append(
            f'<span class="fx-token{classes}" tabindex="0">{escape(token)}'
            f'<span class="fx-card" role="tooltip" lang="{language}">{card}</span></span>'
            f"{' ' * spaced}"
        )
    sent_id = escape(sentence.comment("sent_id") or "") or number
    if place := place_of(sentence.comments):
        parts.append(f' <small class="fx-place">{escape(place_name(place, language))}</small>')
    text = f'<p class="fx-sentence" lang="pt" data-id="{sent_id}">{"".join(parts).rstrip()}</p>\n'
    if not (tree and words):
        return text
    # It takes focus so that the arrow keys scroll it. The cards say in words what it draws.
    return (
        f'<div class="fx-parsed">{text}<div class="fx-tree" tabindex="0" role="img"'
        f' aria-label="{label("tree", language)}">{tree_svg(sentence, tree, escape)}</div></div>\n'
    )


def _word_rows(word: Word, arc: str, language: str) -> str:
    others = word.alternatives
    # What morphology supports is of interest however unlikely; the mask's widenings are not.
    shown = [o for o in others if o.probability >= _WORTH_SHOWING or o.reading.source != "open"]
    shown = shown[:_MOST_SHOWN]
    codes = "".join(f" <code>{escape(code)}</code>" for code in (word.tag, word.sense, arc) if code)
    rows = [
        f'<span class="fx-form">{escape(word.form)}{codes}</span>',
        _row("fx-chosen", word.reading, word.confidence, language),
        *(_row("fx-other", reading, probability, language) for reading, probability in shown),
        *(f'<span class="fx-more">{escape(said)}</span>' for said in norm_and_base(word, language)),
    ]
    if hidden := len(others) - len(shown):
        rows.append(f'<span class="fx-more">{label("more_readings", language)}: {hidden}</span>')
    return "".join(rows)


def _row(kind: str, reading: Reading, probability: float, language: str) -> str:
    share = f'<data value="{probability:.3f}">{html.escape(percent(probability))}</data>'
    return f'<span class="{kind}">{share} {_reading_cells(reading, language)}</span>'


def _reading_cells(reading: Reading, language: str) -> str:
    return f"<i>{escape(reading.lemma)}</i> <span>{escape(reading_name(reading, language))}</span>"
