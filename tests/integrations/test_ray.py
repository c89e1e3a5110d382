import shutil
import tempfile
from pathlib import Path

import pyarrow
import pyarrow.parquet
import pytest

import flexao
from flexao.integrations.batches import BatchTagger
from flexao.integrations.ray_data import tag_files, tag_parquet

TEXTS = ["", "Ela viu-me no cais. Choveu.", None, "Dir-lhe-emos tudo.", "Os gatos dormem à tarde."]


@pytest.fixture(scope="module")
def cluster():
    """Two workers on loopback, which reach for nothing outside it."""
    home = Path(tempfile.mkdtemp(prefix="ray"))  # short, since socket paths go under it
    # Without this file, Ray asks cloud metadata services where it is, even with statistics off.
    (home / "ray_bootstrap_config.yaml").write_text("max_workers: 0\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(home))
        patch.setenv("RAY_USAGE_STATS_ENABLED", "0")
        patch.setenv("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", "0")
        import ray

        # That last variable keeps Ray on loopback, but only if it was set before the import.
        assert not ray._private.ray_constants.ENABLE_RAY_CLUSTER
        ray.init(
            address="local",
            num_cpus=3,
            num_gpus=0,
            include_dashboard=False,
            object_store_memory=100_000_000,
            _node_ip_address="127.0.0.1",
            _temp_dir=str(home),
        )
        yield
        ray.shutdown()
    shutil.rmtree(home, ignore_errors=True)


def test_parquet_matches_one_process(cluster, tiny_model, tmp_path):
    (tmp_path / "in").mkdir()
    for part in range(2):
        table = pyarrow.table({"id": [5 * part + n for n in range(5)], "body": TEXTS})
        pyarrow.parquet.write_table(table, tmp_path / f"in/{part}.parquet")
    tag_parquet(
        tmp_path / "in",
        tmp_path / "out",
        "body",
        model=tiny_model,
        workers=2,
        batch_size=1,
        extra=["norms"],
    )
    batch = {"id": list(range(10)), "body": TEXTS * 2}
    expected = batch | BatchTagger("body", model=tiny_model, extra=["norms"])(batch)
    assert pyarrow.parquet.read_table(tmp_path / "out").sort_by("id").to_pydict() == expected


def test_files_match_the_command_and_a_bad_one_stops_no_other(cluster, cli, tiny_model, tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    (tmp_path / "in/a.txt").write_text(TEXTS[1], encoding="utf-8")
    (tmp_path / "in/b.pdf").write_bytes(b"%PDF-1.4\n\x00\x01")
    (tmp_path / "in/deep/a.txt").write_text(TEXTS[4], encoding="cp1252")
    with pytest.raises(flexao.FlexaoError, match=r"1 of 3 files.*b\.pdf"):
        tag_files(tmp_path / "in", tmp_path / "out", model=tiny_model)
    assert sum(path.is_file() for path in (tmp_path / "out").rglob("*")) == 2
    for name in ("a.txt", "deep/a.txt"):
        written = (tmp_path / f"out/{name}.conllu").read_text(encoding="utf-8")
        assert written == cli("tag", tmp_path / "in" / name, "--model", tiny_model).stdout


def test_outputs_that_would_do_harm_are_refused_before_ray_starts(tiny_model, tmp_path):
    for folder in ("one", "two"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.txt").touch()
    with pytest.raises(flexao.FlexaoError, match="would be written here"):
        tag_files([tmp_path / "one", tmp_path / "two"], tmp_path / "out", model=tiny_model)
    with pytest.raises(flexao.FlexaoError, match="inside the input"):
        tag_files(tmp_path / "one", tmp_path / "one/out", model=tiny_model)
    with pytest.raises(flexao.FlexaoError, match="not an empty folder"):
        tag_parquet(tmp_path / "one", tmp_path / "two", model=tiny_model)
