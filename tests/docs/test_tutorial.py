"""The tutorial's `sh` blocks run, and print its `text` blocks. Only the `bash` one installs."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"
STEP = re.compile(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.S)


@pytest.mark.skipif(sys.platform == "win32", reason="the tutorial is for a POSIX shell")
def test_the_tutorial_works_without_any_data(tmp_path):
    steps = STEP.findall(TUTORIAL.read_text("utf-8"))
    script = f'flexao() {{ {shlex.quote(sys.executable)} -m flexao "$@"; }}\n'
    script += "".join(f"{commands}echo @@@\n" for commands, _ in steps)
    result = subprocess.run(
        ["sh", "-ec", script],
        cwd=tmp_path,
        env=os.environ | {"FLEXAO_DATA": str(tmp_path / "nothing")},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stderr
    outputs = result.stdout.split("@@@\n")[:-1]
    for (commands, shown), output in zip(steps, outputs, strict=True):
        assert not shown or output.split() == shown.split(), commands
    assert re.findall(r"^\d+\t[Ff]oi\t(\w+)", outputs[0], re.M) == ["ir", "ser"]
    assert (tmp_path / "runs/tutorial/my-model/manifest.json").is_file()
