"""The pottsbp command, as the benchmarks drive it."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(words)} ended with {done.returncode}:\n{done.stderr}")
    return done.stdout


@dataclass(frozen=True)
class Run:
    wall_seconds: float
    peak_bytes: int
    summary: dict[str, Any]
    labels: Path  # The next run overwrites it.

    @property
    def solve_seconds(self) -> float:
        return self.summary["seconds"]["solve"]


@dataclass(frozen=True)
class Command:
    program: Path
    threads: int
    scratch: Path

    def __call__(self, *arguments: object) -> str:
        return output_of(self.program, *arguments, "--quiet")

    def measure(self, *arguments: object, threads: int | None = None) -> tuple[float, int]:
        """The wall seconds and the peak bytes of the whole process."""
        launcher = [sys.executable, "-I", "-S", Path(__file__).with_name("launch.py")]
        flags = ["--threads", threads or self.threads, "--quiet"]
        seconds, peak = output_of(*launcher, self.program, *arguments, *flags).split()
        return float(seconds), int(peak)

    def detect(self, graph: Path, *flags: object, threads: int | None = None) -> Run:
        labels, summary = self.scratch / "found.tsv", self.scratch / "summary.json"
        outputs = ["-o", labels, "--summary", summary]
        seconds, peak = self.measure("detect", graph, *outputs, *flags, threads=threads)
        return Run(seconds, peak, json.loads(summary.read_text()), labels)

    def score(self, found: Path, truth: Path, partial: bool = False) -> dict[str, float]:
        """With `partial`, nodes may lack a true label, and are left out."""
        scores = json.loads(self("score", found, truth, "--json"))
        if scores["only_in_truth"]:
            raise SystemExit(f"{found} lacks nodes of {truth}")
        if scores["only_in_found"] and not partial:
            raise SystemExit(f"{truth} lacks nodes of {found}")
        return scores
