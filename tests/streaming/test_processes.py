import gzip
import os
import select
import signal
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty", reason="these tests use terminals and process groups")

TEXT = "".join(f"Ela deu-lhe {n} flores no jardim. Ele não as viu. " for n in range(1500))
SPAWNING = (
    "import flexao.workers as w, flexao.commands.main as m;"
    "w.start_method = lambda: 'spawn'; m.main()"
)


@pytest.fixture
def start(small_model):
    started = []

    def start(*arguments, launch=("-m", "flexao"), **streams):
        command = [sys.executable, *launch, "tag", "--model", small_model, *map(str, arguments)]
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | streams
        started.append(subprocess.Popen(command, bufsize=0, start_new_session=True, **streams))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def long_text(tmp_path):
    (tmp_path / "long.txt").write_text(TEXT, encoding="utf-8")
    return tmp_path / "long.txt"


def read_until(descriptor, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], 60)[0], seen
        seen += (more := os.read(descriptor, 1 << 16))
        assert more, seen
    return seen


@pytest.mark.parametrize(
    ("output", "launch"), [("conllu", ("-m", "flexao")), ("tsv", ("-c", SPAWNING))]
)
def test_workers_give_the_output_of_one_process(start, tag, long_text, output, launch):
    process = start(long_text, "--threads", 2, "--output", output, launch=launch)
    assert process.communicate() == (tag(long_text, "--output", output).encode(), b"")


def test_a_workers_error_names_its_line(start):
    row = "1\tOlá\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
    process = start("--threads", 2)
    _, error = process.communicate((row * 2000 + "1\tOlá\n\n" + row * 2000).encode())
    assert error.startswith(b"flexao: standard input:4001: expected 10")


def test_compressed_standard_input_gives_utf8_in_any_locale(start):
    process = start(env={**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    output, _ = process.communicate(gzip.compress("Olá, irmã.".encode("latin-1")))
    assert "# text = Olá, irmã.\n".encode() in output


@pytest.mark.parametrize(
    ("arguments", "line"),
    [([], "Ela saiu."), (["--input", "lines"], "ela saiu"), (["--column", "t"], '{"t": "saiu"}')],
)
def test_a_slow_pipe_gets_each_answer_before_it_writes_more(start, arguments, line):
    process = start(*arguments)
    for number in (1, 2):
        process.stdin.write(f"{line}\n".encode())
        assert b"sent_id = %d\n" % number in read_until(process.stdout.fileno(), b"\n\n")


def test_a_terminal_gets_a_table_for_each_typed_line(start):
    ours, theirs = pty.openpty()
    process = start(stdin=theirs, stdout=theirs)
    os.write(ours, b"bom dia\n")
    assert b"[1] bom dia" in read_until(ours, b"noun")
    os.write(ours, b"\x04")
    assert process.wait(60) == 0
    os.close(ours), os.close(theirs)


def test_progress_is_drawn_on_a_terminal(start, long_text):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    process = start(long_text, stderr=theirs, stdout=subprocess.DEVNULL, env=environment)
    assert b"tagging" in read_until(ours, b"100%")
    assert process.wait(60) == 0
    os.close(ours), os.close(theirs)


@pytest.mark.parametrize(
    "stop",
    [
        lambda process: process.stdout.close(),
        lambda process: os.killpg(process.pid, signal.SIGINT),
        lambda process: process.kill(),
    ],
    ids=["closed pipe", "ctrl-c", "killed"],
)
def test_stopping_is_quiet_and_leaves_no_worker(start, long_text, stop):
    process = start(*[long_text] * 20, "--threads", 2)
    read_until(process.stdout.fileno(), b"\n\n")
    stop(process)
    # Workers share this pipe, so it ends only when the last of them has.
    process.stdout.close()
    assert process.stderr.read().strip() == b""
    assert process.wait(60) != 0
