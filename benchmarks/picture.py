"""Takes the README's picture of the HTML page. Needs Chromium and the extra `test`."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

SENTENCE = "Ontem comemos no jardim e a avó contou-nos uma história."
QUIET = [f"--disable-{name}" for name in ("gpu", "background-networking", "component-update")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="fast")
    parser.add_argument("--out", default=Path(__file__).parents[1] / "docs/images/page.png")
    options = parser.parse_args()
    tag = [sys.executable, "-m", "flexao", "tag", "--parse", "--output", "html"]
    html = subprocess.check_output([*tag, "--model", options.model], input=SENTENCE.encode())
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 820, "height": 390})
        page.set_content(html.decode())
        # The card opens over the page's instructions.
        page.add_style_tag(content=".fx-note { visibility: hidden }")
        page.locator(".fx-token").nth(1).click()
        page.screenshot(path=options.out)


if __name__ == "__main__":
    main()
