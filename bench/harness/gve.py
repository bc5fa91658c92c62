"""GVE-Leiden (puzzlef/leiden-communities-openmp), as a program that the caller provides."""

import re
import resource
import subprocess
from pathlib import Path

NAME = "GVE-Leiden"
# The program also reports a run of Louvain.
REPORT = re.compile(r"^\{([0-9.]+)ms,.* ([-0-9.]+) modularity,.*\} leiden", re.MULTILINE)


def allow_deep_stack() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))


def solve(program: Path, matrix: Path) -> tuple[float, float]:
    """The seconds and the modularity that it reports for a symmetric, unweighted matrix."""
    done = subprocess.run(
        [program, matrix, "1", "0"],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=allow_deep_stack,
    )
    report = REPORT.search(done.stdout)
    if report is None:
        raise SystemExit(f"{program} ended with {done.returncode} and no time for {matrix}")
    return float(report[1]) / 1000, float(report[2])
