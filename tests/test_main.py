import subprocess
import sys
from types import SimpleNamespace

import pytest

from flexao.commands import main


@pytest.mark.parametrize("platform", ["win32", "linux"])
def test_wildcards_are_expanded_where_the_shell_does_not(tmp_path, monkeypatch, platform):
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a.txt", "[1]c.md", "o"):
        (tmp_path / name).touch()
    kept, given = ["search", '[word="%PATH%|$HOME"]*', "*.pdf"], []
    typed = [*kept, "*.txt", "[1]?.md"]
    system = SimpleNamespace(platform=platform, argv=["flexao", *typed], stdout=main.sys.stdout)
    monkeypatch.setattr(main, "sys", system)
    monkeypatch.setattr(main, "_application", lambda _: lambda args, **_: given.extend(args))
    main.main()
    assert given == ([*kept, "a.txt", "b.txt", "[1]c.md"] if platform == "win32" else typed)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["analyse", "fizermos"], ["Flexão", "futuro do conjuntivo", "conjugação"]),
        (["conjugate", "falar"], ["Futuro do conj.", "gerúndio: falando", "¹ europeu"]),
    ],
)
def test_tables_in_portuguese(capsys, monkeypatch, arguments, expected):
    monkeypatch.setenv("COLUMNS", "160")
    with pytest.raises(SystemExit):
        main.main([*arguments, "--output", "table", "--language", "pt"])
    output = capsys.readouterr().out
    assert [text for text in expected if text not in output] == []


@pytest.mark.parametrize("fails", [False, True])
def test_a_quick_exit_keeps_the_output_the_status_and_others_handlers(tmp_path, fails):
    (text := tmp_path / "a.txt").write_text("Ela foi.")
    program = (
        "import atexit; from flexao.commands import main, tag;"
        "names = tag.carried_names;"
        "tag.carried_names = lambda given: atexit.register(print, 'bye') and names(given);"
        "main.script()"
    )
    arguments = ["tag", text, "--model", tmp_path if fails else "fast"]
    result = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True)
    assert result.returncode == fails
    assert result.stdout.split()[-1] == b"bye"
    assert (b"\tfoi\t" in result.stdout) != fails
