"""A stand-in takes onnxruntime's place, so that these tests report nothing even when they fail."""

import os
import subprocess
import sys

import pytest

STAND_IN = """
import os
print("imported with", os.environ.get("ORT_DISABLE_TELEMETRY"))
class InferenceSession: ...
def disable_telemetry_events():
    print("switched off")
def SessionOptions():
    raise SystemExit
"""


def said(tmp_path, script, variable=None):
    (tmp_path / "onnxruntime.py").write_text(STAND_IN)
    env = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    env |= {} if variable is None else {"ORT_DISABLE_TELEMETRY": variable}
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=tmp_path, env=env, text=True).splitlines()


@pytest.mark.parametrize(
    "script",
    [
        "import flexao; flexao.load()",
        "from flexao.commands.main import main; main(['tag', '--threads', '2', 'onnxruntime.py'])",
        "import spacy; spacy.blank('pt').add_pipe('flexao')('Olá')",
        "import flexao.neural.training.recipe",
    ],
)
def test_it_is_off_before_the_import(tmp_path, script):
    assert said(tmp_path, script) == ["imported with 1", "switched off"]


def test_the_host_imported_it_first(tmp_path):
    script = "import onnxruntime, flexao; flexao.load()"
    assert said(tmp_path, script) == ["imported with None", "switched off"]


def test_the_user_wants_it_on(tmp_path):
    assert said(tmp_path, "import flexao; flexao.load()", "0") == ["imported with 0"]
