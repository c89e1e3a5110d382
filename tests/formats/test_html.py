import shutil
from itertools import combinations

import pytest

from flexao import Document, Reading, Sentence
from flexao.formats.html_writer import HtmlWriter
from flexao.formats.writer import Origin
from flexao.words import Features

PAST = Features("Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin")
MARKUP = '<img/src=x/onerror="document.title=1">&amp;</span>'
QUIET = "gpu quic background-networking component-update sync"


@pytest.fixture(scope="module")
def page():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("chromium is not on PATH")
    flags = ["--no-first-run", *(f"--disable-{name}" for name in QUIET.split())]
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=flags)
        yield browser.new_page(viewport={"width": 420, "height": 500})
        browser.close()


def sentence():
    weighed = [
        [(Reading("ela", "PRON"), 1.0)],
        [(Reading("ir", "VERB", PAST), 0.6), (Reading("ser", "AUX", PAST), 0.4)],
        [(Reading(MARKUP, "X"), 1.0)],
    ]
    readings = [options[0][0] for options in weighed]
    return Sentence(["Ela", "foi", MARKUP]).tagged(readings, weighed.__getitem__)


def whole_page():
    writer, origin = HtmlWriter(), Origin(MARKUP, 1, {MARKUP: MARKUP})
    return writer.head() + writer.first_sentence(sentence(), origin) + writer.foot()


@pytest.mark.parametrize("render", [whole_page, Document([sentence()])._repr_html_])
def test_pointing_and_focusing_show_readings(page, render):
    page.mouse.move(0, 0)
    page.set_content(render())
    shown = page.locator("[role=tooltip]:visible")
    sure, doubtful, _ = page.locator(".fx-token").all()
    assert page.locator(".fx-sentence").inner_text() == f"Ela foi {MARKUP}"
    assert page.locator("img, script, link").count() == shown.count() == 0
    background = "token => getComputedStyle(token).backgroundColor"
    assert sure.evaluate(background) != doubtful.evaluate(background)

    doubtful.hover()
    said = " ".join(shown.inner_text().split())
    assert "60% ir verb, preterite indicative, 3rd person singular 40% ser auxiliary" in said
    card, word = shown.bounding_box(), doubtful.bounding_box()
    assert 0 <= card["x"] <= word["x"] <= card["x"] + card["width"] <= 420
    assert 0 <= card["y"] - (word["y"] + word["height"]) < 20

    page.mouse.move(0, 0)
    sure.focus()
    page.keyboard.press("Tab")
    assert " ".join(shown.inner_text().split()) == said


def parsed_page(heads, deprel="dep"):
    forms = [f"palavra{number}" for number in range(len(heads) - 1)] + [MARKUP]
    parsed = Sentence(forms, readings=[Reading("x", "NOUN")] * len(heads))
    parsed.attach(heads, [deprel] * len(heads))
    writer = HtmlWriter(parse=True)
    return writer.head() + writer.sentence(parsed, Origin()) * 2 + writer.foot()


def test_the_sentence_in_focus_shows_its_tree(page):
    page.set_content(parsed_page([0, *range(1, 12)], MARKUP))
    shown, tokens = page.locator(".fx-tree:visible"), page.locator(".fx-token")
    assert shown.count() == page.locator("img, script").count() == 0
    tokens.nth(11).focus()
    assert "← 11 palavra10" in page.locator("[role=tooltip]:visible").inner_text()
    assert shown.locator(".fx-deprel").all_text_contents() == [MARKUP] * 12

    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect = pytest.importorskip("playwright.sync_api").expect
    expect(shown).not_to_have_js_property("scrollLeft", 0, timeout=30_000)
    page.keyboard.press("Tab")
    assert [tree.is_visible() for tree in page.locator(".fx-tree").all()] == [False, True]


def test_no_text_of_a_tree_covers_another_where_arcs_cross(page):
    page.set_content(parsed_page([3, 4, 0, 3, 1, 2, 6, 1], "nsubj:pass"))
    page.locator(".fx-token").first.focus()
    boxes = page.locator(".fx-tree:visible text").evaluate_all(
        "texts => texts.map(text => text.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) == 24
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert min(across, down) <= 1


def test_each_category_has_a_colour_that_can_be_turned_off(page):
    page.set_content(whole_page())

    def colours():
        tokens = page.locator(".fx-token").all()
        return [token.evaluate("token => getComputedStyle(token).color") for token in tokens]

    pronoun, verb, other = colours()
    assert len({pronoun, verb, other}) == 3
    page.get_by_label("verb", exact=True).uncheck()
    assert colours() == [pronoun, other, other]
