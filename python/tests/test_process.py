"""The library is a guest in the user's process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import certiopt as co


def test_the_gil_is_released_and_an_event_stops_a_solve(hard):
    stop, running = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        solve = pool.submit(co.solve, "chromatic", hard, stop=stop, progress=lambda _: running.set())
        running.wait()
        assert co.solve("bin-packing", [1, 1]).value == 2
        stop.set()
    assert solve.result().status == "open"


def test_ctrl_c_returns_bounds_and_a_second_one_is_raised(hard, monkeypatch):
    monkeypatch.setattr("certiopt._watch.INSISTING_SECONDS", 600)
    monkeypatch.setattr("certiopt._watch.Watch._last_interrupt", float("-inf"))

    def press(progress):
        if progress.lower and progress.upper:
            os.kill(os.getpid(), signal.SIGINT)

    result = co.solve("chromatic", hard, progress=press)
    assert result.status == "open" and co.verify(hard, result).lower > 1
    with pytest.raises(KeyboardInterrupt):
        co.solve("chromatic", hard, progress=press)


def test_an_exception_of_the_listener_ends_the_solve(hard):
    with pytest.raises(ZeroDivisionError):
        co.solve("chromatic", hard, progress=lambda _: 1 / 0)


def test_progress_is_shown_on_request(hard, capsys, monkeypatch):
    monkeypatch.setattr("certiopt._watch.QUIET_SECONDS", 0)
    co.solve("chromatic", hard, time_limit=0.5)
    assert capsys.readouterr().err == ""
    co.solve("chromatic", hard, time_limit=0.5, progress=True)
    assert "chromatic: between" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("way", ["threads", "fork", "spawn"])
def test_solves_side_by_side_agree_with_those_alone(way):
    graphs = [co.generate("gnp n=25 p=1/2", seed=seed) for seed in range(8)]
    solve = partial(co.solve, "fractional-chromatic")
    alone = [solve(graph).value for graph in graphs]
    with ThreadPoolExecutor(4) if way == "threads" else multiprocessing.get_context(way).Pool(2) as pool:
        results = list(pool.map(solve, graphs))
    assert [co.verify(*pair).value for pair in zip(graphs, results, strict=True)] == alone


def test_other_children_and_signal_handlers_are_left_alone(script):
    printed = script("""
import ctypes, signal, subprocess, sys
import certiopt as co

def handlers():
    get = ctypes.pythonapi.PyOS_getsig
    get.restype = ctypes.c_void_p
    return [get(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD)]

before, child = handlers(), subprocess.Popen(["cat"], stdin=subprocess.PIPE)
co.solve("chromatic", co.generate("cycle n=7"), backend="z3")
co.audit("bin-packing", co.Command("echo [0]"), [[1]])
co.batch("bin-packing", [[1]], ["ffd"], out="out")
print(handlers() == before, child.poll(), {"numpy", "pandas", "networkx"} & set(sys.modules))
child.communicate()
""")
    assert printed == "True None set()\n"


def test_the_programs_keep_their_exit_codes_and_their_workers(command, tmp_path):
    (tmp_path / "json.py").write_text("raise SystemExit('a file of the user was taken for a module')")
    plan = 'problem = "bin-packing"\nfamilies = [{ family = "packing items=6", seeds = 3 }]\nalgorithms = ["ffd"]'
    (tmp_path / "plan.toml").write_text(plan)
    assert "all 3 jobs are done" in command("certiopt", "batch", "plan.toml", "--out", "out")
    assert "3 rows" in co.verify("out")
    assert [row.status for row in co.batch_plan("plan.toml", out="out")] == ["valid"] * 3
    assert "missing.json" in command("certiopt", "solve", "chromatic", "missing.json", exits=2)
    assert "Usage: certiopt-verify" in command("certiopt-verify", exits=2)
    assert co.__version__ in subprocess.check_output([sys.executable, "-Im", "certiopt", "--version"], text=True)


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the threads in /proc")
def test_ctrl_c_ends_the_search_of_a_check(script):
    printed = script("""
import json, os, signal, time
import certiopt as co

# The bound is above any clique of such a graph, and the search that shows it does not end in a lifetime.
graph = co.generate("gnp n=1000 p=9/10")
stated = json.loads(co.solve("max-clique", graph, time_limit=0).to_json())
stated["upper"], stated["proof"]["steps"] = "100", [{"cliques": {"bound": "100"}}]
signal.signal(signal.SIGALRM, signal.default_int_handler)
threads = len(os.listdir("/proc/self/task"))
signal.setitimer(signal.ITIMER_REAL, 1)
try:
    co.verify(graph, json.dumps(stated))
except KeyboardInterrupt:
    # The system lists a thread for a moment after its work has ended.
    patience = time.monotonic() + 30
    while len(os.listdir("/proc/self/task")) > threads and time.monotonic() < patience:
        time.sleep(0.01)
    print("threads left:", len(os.listdir("/proc/self/task")) > threads)
""")
    assert "threads left: False" in printed
