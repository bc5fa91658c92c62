"""The flags that the scripts share, and the loop that runs their sections."""

import argparse
import dataclasses
import json
import os
import platform
import re
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from .command import Command, output_of
from .graphs import MissingData
from .tables import Table

Bench = TypeVar("Bench")


def positive(text: str) -> int:
    number = float(text)
    if number < 1 or not number.is_integer():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of 1 or more")
    return int(number)


def make_parser(about: str, sections: Mapping[str, Callable]) -> argparse.ArgumentParser:
    listing = "".join(f"\n  {name:14}{section.__doc__}" for name, section in sections.items())
    parser = argparse.ArgumentParser(
        description=about,
        epilog=f"sections:{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--only", nargs="+", choices=list(sections), metavar="SECTION", help="default: all")
    add("--bin", type=Path, metavar="DIR", help="where the programs are (default: on PATH)")
    add("--threads", type=positive, default=len(os.sched_getaffinity(0)), help="default: all")
    add("--json", type=Path, metavar="FILE", help="also write the tables here")
    add("--page", type=Path, metavar="FILE", help="replace the tables of this Markdown page")
    return parser


def find_program(name: str, folder: Path | None) -> Path:
    found = shutil.which(name, path=folder)
    if found is None:
        raise SystemExit(f"{name} is not in {folder or 'PATH'}; give its folder with --bin")
    return Path(found).resolve()


def describe_machine(pottsbp: Command, peers: list[str]) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    processor = model[1] if model else platform.machine()
    tools = [output_of(pottsbp.program, "--version").strip(), *sorted(set(peers))]
    return f"{processor}, threads: {pottsbp.threads}; {', '.join(tools)}"


def run_sections(
    sections: Mapping[str, Callable[[Bench], list[Table]]],
    bench: Bench,
    arguments: argparse.Namespace,
    machine: str,
) -> list[Table]:
    """Prints and saves each table as soon as it is known."""
    tables: list[Table] = []
    print(machine, flush=True)
    for name in arguments.only or sections:
        start = time.monotonic()
        try:
            made = sections[name](bench)
        except MissingData as reason:
            print(f"\nSkipped {name}: {reason}.", flush=True)
            continue
        tables += made
        for table in made:
            print(f"\n### {table.name}\n\n{table.markdown()}", end="", flush=True)
            if arguments.page:
                table.write_into(arguments.page)
        if arguments.json:
            content = {"machine": machine, "tables": {table.name: table.rows for table in tables}}
            text = json.dumps(content, default=dataclasses.asdict, indent=1, ensure_ascii=False)
            arguments.json.write_text(text + "\n")
        print(f"({name} took {time.monotonic() - start:.0f} s)", file=sys.stderr)
    return tables


def judge_targets(tables: list[Table]) -> int:
    """Prints the missed targets, and gives the exit code: 1 if there are any."""
    checks = [check for table in tables for check in table.checks()]
    misses = [f"- {place}: {figure}" for place, figure in checks if not figure.met]
    print(f"\n{len(checks) - len(misses)} of {len(checks)} targets met.", *misses, sep="\n")
    return 1 if misses else 0
