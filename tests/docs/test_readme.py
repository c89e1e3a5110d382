"""The READMEs show what flexao does. Run as a script, this brings their tables up to date."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ENGLISH, PORTUGUESE = ROOT / "README.md", ROOT / "README.pt.md"
OUTPUT = re.compile(r"(?<=```text\n).*?(?=```)", re.S)
FIGURE = re.compile(r"(?<=\| )\d[\d., ]*(?= \|)")
IN_PORTUGUESE = str.maketrans(".,", ", ")


def printed(readme):
    """What its first command prints on a terminal."""
    sentence, arguments = re.search(r'echo "(.+)" \| \.venv/bin/flexao (.+)', readme).groups()
    command = [sys.executable, "-m", "flexao", *arguments.split(), "--output", "table"]
    return subprocess.check_output(command, input=sentence, encoding="utf-8").strip() + "\n"


def figures_in_portuguese():
    return [cell.translate(IN_PORTUGUESE) for cell in FIGURE.findall(ENGLISH.read_text("utf-8"))]


@pytest.mark.parametrize("path", [ENGLISH, PORTUGUESE], ids=["en", "pt"])
def test_the_table_is_what_the_command_prints(path):
    def without_confidence(table):  # its last digit may differ between processors
        return re.sub(r"\d+%\??", "", table).split()

    readme = path.read_text("utf-8")
    assert without_confidence(OUTPUT.search(readme)[0]) == without_confidence(printed(readme))


@pytest.mark.parametrize("path", [ENGLISH, PORTUGUESE], ids=["en", "pt"])
def test_the_python_example_prints_what_its_comment_says(path, capsys):
    code = re.search(r"```python\n(.*?)```", path.read_text("utf-8"), re.S)[1]
    exec(code, {})
    verbs = [line for line in capsys.readouterr().out.splitlines() if line.startswith("foi")]
    assert verbs == code.partition("# ")[2].strip().split(" ... ")


def test_both_languages_have_the_same_figures():
    assert FIGURE.findall(PORTUGUESE.read_text("utf-8")) == figures_in_portuguese() != []


def test_the_plot_is_of_the_table(tmp_path):
    plot = tmp_path / "plot.svg"
    subprocess.run([sys.executable, ROOT / "benchmarks/plot.py", "--out", plot], check=True)
    assert plot.read_text("utf-8") == (ROOT / "docs/images/accuracy-speed.svg").read_text("utf-8")


if __name__ == "__main__":
    figures = iter(figures_in_portuguese())
    for path in (ENGLISH, PORTUGUESE):
        text = path.read_text("utf-8")
        text = OUTPUT.sub(printed(text), text, count=1)
        if path == PORTUGUESE:
            text = FIGURE.sub(lambda _: next(figures), text)
        path.write_text(text, "utf-8")
