import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import crossdock
from crossdock.files.runs.run_folder import claimed
from crossdock.files.writing import guarded, unguarded

BUDGET = 3000


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    crossdock.generate(doors=24, nights=6, out=folder)
    return folder / "shipments.csv", folder / "terminal.toml"


@pytest.fixture(scope="module")
def unbroken(files):
    return crossdock.layout(*files, evaluations=BUDGET)


def words(files, out, budget=BUDGET):
    return [
        str(word)
        for word in ("layout", files[0], "--terminal", files[1], "--evaluations", budget, "--out", out)
    ]


# The command line, except that it sends itself a signal right after its third checkpoint.
SIGNALLING = """
import os, sys
from crossdock.cli.main import main
from crossdock.watching import CheckpointSaver

def offer(self, checkpoint, offer=CheckpointSaver.offer):
    offer(self, checkpoint)
    self.save()
    if checkpoint.steps == 3:
        os.kill(os.getpid(), int(sys.argv[1]))

CheckpointSaver.offer = offer
sys.exit(main(sys.argv[2:]))
"""


def broken_off(files, out, sign):
    command = [sys.executable, "-c", SIGNALLING, str(int(sign)), *words(files, out)]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.stderr, done.returncode


@pytest.mark.slow
def test_a_killed_search_resumes_to_the_same_front(cli, files, unbroken, tmp_path):
    out = tmp_path / "run"
    assert broken_off(files, out, signal.SIGKILL)[1] == -signal.SIGKILL
    assert "--resume" in cli(*words(files, out)).err
    assert "differs in its seed" in cli(*words(files, out), "--resume", "--seed", 1).err
    assert cli(*words(files, out), "--resume").status == 0
    pd.testing.assert_frame_equal(crossdock.load(out).front, unbroken.front)
    assert not (out / "checkpoint.npz").exists()


def test_ctrl_c_saves_the_front_so_far(cli, files, unbroken, tmp_path):
    out = tmp_path / "run"
    errors, status = broken_off(files, out, signal.SIGINT)
    early = crossdock.load(out)
    assert status == 130 and "Traceback" not in errors and (out / "report.html").is_file()
    assert early.run["stopped"] == "interrupted" and early.run["evaluations"] < BUDGET and len(early.front)
    assert cli(*words(files, out), "--resume").status == 0
    pd.testing.assert_frame_equal(crossdock.load(out).front, unbroken.front)


def test_a_result_is_never_overwritten_and_resuming_it_changes_nothing(cli, files):
    assert cli(*words(files, "run", 50)).status == 0
    before = Path("run/run.json").read_bytes()
    assert cli(*words(files, "run", 50)).status == 2
    assert cli(*words(files, "run", 60), "--resume").status == 2
    assert cli(*words(files, "run", 50), "--resume").status == 0
    assert Path("run/run.json").read_bytes() == before


def test_a_full_disk_keeps_the_checkpoint_and_leaves_no_half_result(cli, files, unbroken, monkeypatch):
    sync = os.fsync

    def fill_up(descriptor):
        if list(Path("run").glob(".solutions.csv.*")):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        patch.setattr("crossdock.watching._FIRST_SAVE", 0.0)
        done = cli(*words(files, "run"))
    assert done.status == 2 and "No space" in done.err
    assert [path.name for path in Path("run").rglob("*") if path.is_file()] == ["checkpoint.npz"]
    assert cli(*words(files, "run"), "--resume").status == 0
    pd.testing.assert_frame_equal(crossdock.load("run").front, unbroken.front)


def test_a_pickle_in_a_checkpoint_is_refused(cli, files):
    Path("run").mkdir()
    np.savez("run/checkpoint.npz", header=np.array([{"about": 1}], dtype=object))
    done = cli(*words(files, "run"), "--resume")
    assert done.status == 2 and "damaged" in done.err


def test_two_runs_cannot_share_a_folder(cli, files):
    with claimed(Path("run")):
        assert "Another run" in cli(*words(files, "run", 50)).err


def test_a_saved_result_loads_whole(unbroken, tmp_path):
    again = crossdock.load(unbroken.save(tmp_path / "run"))
    assert again.inputs == unbroken.inputs and again.run["baselines"] == unbroken.run["baselines"]
    for name, table in {"solutions": unbroken.solutions, **unbroken.tables}.items():
        pd.testing.assert_frame_equal(again.tables.get(name, again.solutions), table, check_dtype=False)
    record = tmp_path / "run/run.json"
    record.write_text(json.dumps({**json.loads(record.read_text()), "format": 2}))
    with pytest.raises(crossdock.InputError, match="Upgrade"):
        crossdock.load(tmp_path / "run")


@pytest.mark.parametrize("text", ["=1+1", "'=1+1", "@x", "-A", "+1", "'t Zandt", "Zürich", ""])
def test_text_is_never_a_formula_and_comes_back(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).startswith(tuple("=+-@"))
