"""Links in any Markdown file, and the pages that comments name, lead somewhere."""

import re
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]


def files(pattern, *folders):
    return [path for folder in folders for path in (ROOT / folder).rglob(pattern)]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def anchors(page):
    parsed = tokens(page)
    headings = [parsed[i + 1].content for i, t in enumerate(parsed) if t.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    inline = (child for token in tokens(page) for child in token.children or ())
    targets = (token.attrs.get("href") or token.attrs.get("src") for token in inline)
    return [target for target in targets if target and "://" not in target]


def test_links_and_anchors_exist():
    broken = []
    for page in [*ROOT.glob("*.md"), *files("*.md", "docs", "checkpoints", "recipe")]:
        for link in links(page):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.relative_to(ROOT)}: {link}")
    assert not broken


def test_comments_name_pages_that_exist():
    sources = files("*.py", "src", "benchmarks", "recipe") + files("*.toml", "configs", "recipe")
    named = {n for path in sources for n in re.findall(r"docs/\S+\.md", path.read_text("utf-8"))}
    assert named and not [name for name in named if not (ROOT / name).is_file()]
