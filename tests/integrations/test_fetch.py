import gzip
import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from flexao.commands.main import main
from flexao.integrations import bosque

CONTENT = {"one.conllu": b"first file\n", "two.conllu": b"second file\n"}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.removeprefix("/mirror/")
        self.server.asked.append(name)
        if name not in self.server.files:
            return self.send_error(404)
        self.send_response(200)
        self.end_headers()
        return self.wfile.write(self.server.files[name])

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked = dict(CONTENT), []
        server.url = f"http://127.0.0.1:{server.server_port}/mirror"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEXAO_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    pinned = [bosque.Pinned(n, len(c), hashlib.sha256(c).hexdigest()) for n, c in CONTENT.items()]
    monkeypatch.setattr(bosque, "FILES", pinned)
    return tmp_path / "bosque"


def fetch(url):
    with pytest.raises(SystemExit) as ended:
        main(["data", "fetch", "--base-url", url])
    return ended.value.code


def held(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*")}


def test_it_downloads_once_and_shows_the_licence(server, folder, capsys):
    assert not fetch(server.url) and not fetch(server.url + "/")
    assert held(folder) == CONTENT and server.asked == list(CONTENT)
    assert "CC BY-SA 4.0" in capsys.readouterr().out


@pytest.mark.parametrize("served", [b"second", b"second fill\n", b"second file\nand more"])
def test_a_wrong_download_is_not_saved(server, folder, served):
    server.files["two.conllu"] = served
    assert "two.conllu: incomplete or changed" in fetch(server.url)
    assert list(held(folder)) == ["one.conllu"]


def test_compressed_copies_count_on_either_side(server, folder):
    folder.mkdir()
    (folder / "one.conllu.gz").write_bytes(gzip.compress(CONTENT["one.conllu"]))
    server.files = {"two.conllu.gz": gzip.compress(CONTENT["two.conllu"])}
    assert not fetch(server.url)
    assert (folder / "two.conllu").read_bytes() == CONTENT["two.conllu"]


def test_a_changed_file_is_replaced_but_not_lost(server, folder):
    folder.mkdir()
    (folder / "one.conllu").write_bytes(b"my corrections")
    assert not fetch(server.url)
    assert held(folder) == {**CONTENT, "one.conllu.changed-1": b"my corrections"}


def test_offline_it_says_where_to_put_the_files(folder):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        message = fetch(f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert str(folder) in message and "two.conllu" in message and bosque.COMMIT in message
    assert held(folder) == {}


def test_a_missing_file_or_a_bad_url_is_explained(server, folder):
    assert "404" in fetch(server.url + "/elsewhere")
    assert "must start with" in fetch("mirror/bosque")


def test_the_pinned_hashes_are_bosques(data, server, cli, tmp_path, monkeypatch):
    server.files = {path.name: path.read_bytes() for path in (data / "bosque").iterdir()}
    monkeypatch.delenv("FLEXAO_DATA")
    monkeypatch.setenv("FLEXAO_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert cli("data", "fetch", "--base-url", server.url).stdout.count("downloaded") == 3
    assert (tmp_path / "data/bosque/pt_bosque-ud-dev.conllu").read_bytes().startswith(b"# ")
