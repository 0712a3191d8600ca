"""A real scheduler and two worker processes, on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pandas as pd
import pytest

import crossdock
from crossdock.campaigns.execution import cluster as cluster_module
from tests.crossdock.campaigns.studies import TINY, Fatal, stored_plans, tiny_campaign

pytestmark = pytest.mark.slow

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    home = tmp_path_factory.mktemp("cluster")
    environment = {**os.environ, "PYTHONPATH": str(TINY.parents[2]), "DASK_TEMPORARY_DIRECTORY": str(home)}
    with ExitStack() as stack:

        def start(*words):
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", "scheduler.json"]
            process = stack.enter_context(subprocess.Popen(command, cwd=home, env=environment))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "2", "--no-nanny") for _ in range(2)]
        while not (found := _address(home / "scheduler.json")):
            assert scheduler.poll() is None
            time.sleep(0.05)
        with distributed.Client(found, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        yield SimpleNamespace(address=found, workers=workers, scheduler=scheduler)


def _address(path):
    try:
        return json.loads(path.read_text())["address"]
    except (FileNotFoundError, ValueError):
        return None


def test_one_layout_search_gives_the_same_front_on_the_cluster(cluster):
    inputs = TINY / "shipments.csv", TINY / "terminal.toml"
    here = crossdock.layout(*inputs, evaluations=3000, jobs=1)
    there = crossdock.layout(*inputs, evaluations=3000, cluster=cluster.address)
    assert there.run["jobs"] == 4
    pd.testing.assert_frame_equal(there.solutions, here.solutions)


def test_a_worker_killed_in_mid_run_loses_nothing(cluster, tmp_path):
    marker = tmp_path / "armed"
    algorithms = {"memetic": {}, "fatal": {"algorithm": Fatal(str(marker))}, "deap-nsga2": {"population": 12}}
    serial = crossdock.campaign(tiny_campaign(4, algorithms=algorithms), out=tmp_path / "serial", jobs=1)
    marker.touch()
    spread = crossdock.campaign(
        tiny_campaign(4, algorithms=algorithms), out=tmp_path / "dask", cluster=cluster.address
    )
    assert sum(worker.poll() is None for worker in cluster.workers) == 1
    assert len(stored_plans(serial)) == 12 and stored_plans(spread) == stored_plans(serial)


def test_another_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(cluster_module, "__version__", "0.1")
    with (
        pytest.raises(crossdock.InputError, match=r"Install 0\.1 there"),
        cluster_module.cluster_workers(cluster.address),
    ):
        pass


def test_a_lost_scheduler_is_reported(cluster, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 2)
    with (
        pytest.raises(crossdock.InputError, match="Lost the scheduler"),
        cluster_module.cluster_workers(cluster.address) as workers,
    ):
        for _ in workers.as_finished(pow, [(2, power) for power in range(100)]):
            cluster.scheduler.kill()


def test_an_address_where_no_scheduler_listens(monkeypatch, tmp_path):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(crossdock.InputError, match="Cannot reach a Dask scheduler"):
            crossdock.campaign(
                tiny_campaign(), out=tmp_path, cluster=f"tcp://127.0.0.1:{unused.getsockname()[1]}"
            )
