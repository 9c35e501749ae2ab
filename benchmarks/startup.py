"""The whole command against importing the solver alone, and the memory of one design."""

import compileall
import subprocess
import sys
from collections.abc import Iterator

import numpy as np

import catalogs
import constraints
import jointopt
import optimizer
from benchmarks.common import EXAMPLE, Line, timed

PEAK = "int([line for line in open('/proc/self/status') if line.startswith('VmHWM')][0].split()[1]) / 1024"
"""Python for the peak resident memory so far in MB, on Linux. Unlike `ru_maxrss`, it is not inherited."""

_MEMORY = f"""
import jointopt.api, optimizer.joints.boiler.riveted
from ortools.sat.python import cp_model
imports = {PEAK}
for _ in range(3):
    jointopt.design({str(EXAMPLE)!r})
print({PEAK} - imports)
"""


def python(*arguments: str, allowed: tuple[int, ...] = (0,)) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)
    if done.returncode not in allowed:
        raise RuntimeError(done.stderr)
    return done


def run() -> Iterator[Line]:
    for package in (jointopt, optimizer, constraints, catalogs):  # as an installer does, and has for the solver
        compileall.compile_dir(package.__path__[0], quiet=1)
    extra = float(python("-c", _MEMORY).stdout)
    yield Line(
        "Peak memory of a warm `design` of the example, above its imports", f"{extra:.0f} MB", "< 200 MB", extra < 200
    )

    commands = (("-m", "jointopt", "design", str(EXAMPLE)), ("-c", "from ortools.sat.python import cp_model"))
    rounds = [[timed(lambda command=command: python(*command))[0] for command in commands] for _ in range(16)]
    whole, solver = np.median(rounds[1:], axis=0)
    measured = f"{whole / solver:.2f}× ({whole:.2f} s against {solver:.2f} s)"
    yield Line(
        "`jointopt design` of the example, over importing `cp_model` alone", measured, "≤ 1.5×", whole <= 1.5 * solver
    )

    light = (("--help",), ("check", str(EXAMPLE.with_name("boiler-check.toml"))))
    loads = any(
        "ortools" in python("-X", "importtime", "-m", "jointopt", *each, allowed=(0, 1)).stderr for each in light
    )
    yield Line("`--help` and `check` import the solver", "yes" if loads else "no", "no", not loads)
