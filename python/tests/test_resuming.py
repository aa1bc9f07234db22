"""Rows belong to the code that made them, and a folder gives nothing away."""

import base64
import ctypes
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest
from packers import one_each

import certiopt as co

RUN = """
import certiopt as co
print(co.batch("bin-packing", [co.Packing([5] * 4, 10)], {"mine": mine}, out="out", jobs=1)[0].value)
"""
HELPER = "def mine(packing): return [k // @ for k in range(len(packing))]"
BY = "def mine(packing): return [k // step() for k in range(len(packing))]\n"


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def value(**variables):
    done = subprocess.run([sys.executable, "-B", "run.py"], capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == 0, done.stderr
    return int(done.stdout)


def made():
    return [(path, path.stat().st_mtime_ns) for path in Path("out/store").glob("*/*.run.json")]


EDITS = {
    "a namespace package": ("import pkg.rule\ndef mine(p): return pkg.rule.mine(p)", {"pkg/rule.py": HELPER}),
    "a late import": ("def mine(p):\n from pkg import rule\n return rule.mine(p)", {"pkg/rule.py": HELPER}),
    "what a late import imports": (
        "def mine(p): return __import__('a').mine(p)",
        {"a.py": "from b import mine", "b.py": HELPER},
    ),
    "a file that could be written": (
        "step = lambda: int(open('step', 'r+').read())\n" + BY,
        {"step": "@"},
    ),
    "a module that is changed before a late import": (
        "import rule\nrule.STEP = @\ndel rule\ndef mine(p):\n import rule\n return rule.mine(p)",
        {"rule.py": "STEP = 3\n" + HELPER.replace("@", "STEP")},
    ),
    "a module that the function changes": (
        "import rule\ndef mine(p):\n rule.STEP = @\n return rule.mine(p)",
        {"rule.py": "STEP = 3\n" + HELPER.replace("@", "STEP")},
    ),
    "a module elsewhere": (
        "import sys\nsys.path.append('../lib')\ndef mine(p):\n import rule\n return rule.mine(p)",
        {"../lib/rule.py": HELPER},
    ),
    "a wrapped partial": (
        "from functools import *\ndef pack(p, step): return [k // step for k in range(len(p))]\n"
        "mine = update_wrapper(partial(pack, step=@), pack)",
        {},
    ),
    "a callable that wraps": (
        "import functools\nclass Rule:\n def __call__(self, p): return [k // self.step for k in range(len(p))]\n"
        "mine = functools.update_wrapper(Rule(), len)\nmine.step = @",
        {},
    ),
    "a pattern": (BY + "import re\nSTEP = re.compile('@')\ndef step(): return int(STEP.pattern)", {}),
    "a settings file": (BY + "def step(): return int(open('step.txt').read())", {"step.txt": "@"}),
    "a program": (
        BY + "import subprocess\ndef step(): return int(subprocess.check_output('sh step.sh', shell=True))",
        {"step.sh": "cat step.txt", "step.txt": "@"},
    ),
    "a new file": (BY + "import os\ndef step(): return 1 if os.path.exists('flag1') else 2", {"flag@": ""}),
    "a listing": (BY + "import os\ndef step(): return int(min(os.listdir('steps')))", {"steps/@": ""}),
    "a new module": (BY + "def step():\n try: import m1; return 1\n except ImportError: return 2", {"m@.py": ""}),
    "a variable": (BY + "import os\ndef step(): return int(os.environ['STEP'])", {}),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_noticed_and_no_edit_resumes(edit, monkeypatch):
    os.mkdir("project")
    monkeypatch.chdir("project")
    program, files = EDITS[edit]
    for step, bins in [("2", 2), ("1", 4)]:
        for path, text in {**files, "run.py": program + RUN}.items():
            write(path.replace("@", step), text.replace("@", step))
        assert value(STEP=step) == bins
    before = made()
    # Nobody sees which variables another program reads.
    unread = {"TERM" if "subprocess" in program else "UNRELATED": "1"}
    assert value(STEP="1", **unread) == 4 and made() == before


def test_what_a_function_writes_and_what_it_never_reads_do_not_count():
    own = "open('log', 'a').write('x'); open('scratch', 'w').write('2'); return int(open('scratch').read())"
    write("run.py", f"{BY}def step(): {own}{RUN}")
    assert value() == 2
    write("notes.txt", "new")
    write("scratch", "1")
    assert (value(), Path("log").read_text()) == (2, "xxxx")


def test_a_fault_in_a_late_import_is_run_again_once_it_is_mended():
    write("run.py", f"def mine(p):\n import rule\n return rule.mine(p){RUN.replace('.value', '.value or 0')}")
    write("rule.py", "import os; os._exit(1)")
    assert value() == 0
    write("rule.py", HELPER.replace("@", "2"))
    assert value() == 2


def test_an_edit_during_a_run_mixes_nothing():
    def mine(packing):
        step = int(Path("step.txt").read_text())
        # A writer that Python does not see, as an editor is.
        if len(packing) == 2 and step == 2:
            ctypes.CDLL(None).system(b"echo 1 > step.txt")
        return [k // step for k in range(len(packing))]

    write("step.txt", "2")
    with pytest.warns(UserWarning, match="step.txt has changed during the run"):
        rows = co.batch("bin-packing", [co.Packing([1] * n, 2) for n in (2, 3, 4)], mine, out="out", jobs=1)
    assert [row.value for row in rows] == [2, 3, 4]


def holds(folder, secret):
    texts = [path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()]
    runs = [run for text in texts for run in re.findall(rb"[A-Za-z0-9+/]{80,}", text)]
    return any(secret.encode() in text for text in texts + [base64.b64decode(run[: len(run) // 4 * 4]) for run in runs])


def test_a_killed_batch_leaves_neither_a_secret_nor_a_path():
    write("config.py", "TOKEN = '-'.join(['made', 'up', 'token'])\nDELAY = 60\n")
    write("run.py", f"import config, time\ndef mine(p): open('begun', 'w'); time.sleep(config.DELAY){RUN}")
    run = subprocess.Popen([sys.executable, "run.py"])
    while not Path("begun").exists():
        assert run.poll() is None
        time.sleep(0.02)
    run.kill()
    run.wait()
    assert list(Path("out/store/scratch").iterdir())
    assert not holds("out", "made-up-token") and not holds("out", os.getcwd())
    co.batch("bin-packing", [[1]], "ffd", out="out")
    assert not list(Path("out/store/scratch").iterdir())


def test_no_absolute_path_reaches_a_folder_or_its_page(tmp_path, monkeypatch):
    write("data/a.bpp", "1\n10\n5\n")
    write("data/bad.bpp", "x y")
    write("project/mine.sh", "echo 0")
    monkeypatch.chdir("project")
    line = f"sh {tmp_path}/project/mine.sh {{instance}}"
    heuristics = [co.Command(line), co.Command("cat {instance}/x"), one_each, lambda packing: open(tmp_path / "lost")]
    rows = co.batch("bin-packing", str(tmp_path / "data/*.bpp"), heuristics, out=tmp_path / "project/out")
    assert [(row.instance, row.status) for row in rows[:2]] == [(".../a.bpp", "valid"), (".../a.bpp", "error")]
    assert rows[0].algorithm == line and "'.../lost'" in rows[3].error
    rows.report().save("out/page.html")
    co.audit("bin-packing", heuristics[-1], [tmp_path / "data/a.bpp"], out="out/audit")
    for path in (tmp_path, Path(__file__).parent, sys.prefix):
        assert not holds("out", str(path))


@pytest.mark.parametrize(
    "step",
    [
        "int(os.environ.copy().get('STEP', 1))",
        "int(dict(os.environ).get('STEP', 1))",
        "int(subprocess.check_output('echo ${STEP:-1}', shell=True))",
    ],
)
def test_a_variable_counts_however_it_is_read(step):
    write("run.py", f"import os, subprocess\nstep = lambda: {step}\n{BY}{RUN}")
    assert [value(), value(STEP="2"), value()] == [4, 2, 4]
