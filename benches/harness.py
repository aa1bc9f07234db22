"""What the benchmarks share: the release binary, timed runs under caps, and Markdown tables."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("CERTIOPT", ROOT / "target" / "release" / "certiopt"))
MEMORY_CAP = 8 << 30
CPU_SECONDS_CAP = 600


@dataclass(frozen=True)
class Run:
    """One finished command."""

    code: int
    output: str
    errors: str
    seconds: float
    megabytes: float


def measure(command: Sequence[object], time_limit: int = 0) -> Run:
    """Runs a command under a time and a memory cap, and reports its wall time and peak memory.

    A command with a `time_limit` of its own may keep all cores for that long before the cap counts.
    """
    cpu_seconds = CPU_SECONDS_CAP + time_limit * (os.cpu_count() or 1)

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    began = time.perf_counter()
    words, pipe = [str(word) for word in command], subprocess.PIPE
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(words, stdout=pipe, stderr=log, text=True, preexec_fn=cap) as child,
    ):
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - began
        log.seek(0)
        return Run(child.returncode, output, log.read(), seconds, usage.ru_maxrss / 1024)


def certiopt(*words: object, codes: Sequence[int] = (0,), time_limit: int = 0) -> Run:
    """Runs the release binary, and stops the benchmark on any other exit code."""
    run = measure([BINARY, *words], time_limit)
    if run.code not in codes:
        raise SystemExit(f"certiopt {' '.join(map(str, words))} exited with {run.code}: {run.errors}")
    return run


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, a row as soon as it is ready."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print(
            "| " + " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row) + " |",
            flush=True,
        )
    print()
