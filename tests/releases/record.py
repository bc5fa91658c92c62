"""record.py FOLDER: stores what a new release offers and writes, for the tests of later ones.

It uses the pottsbp on PATH and the one that Python imports. FOLDER has commands.txt and calls.py.
"""

import inspect
import pickle
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/commands.txt"))
KARATE = HERE.parents[1] / "examples/karate"


def command_names(*words):
    """The flags of a command and of all below it, and the words that each flag takes."""
    text = subprocess.check_output(["pottsbp", *words, "--help"], text=True)
    flags = set()
    for entry in re.findall(r"^  -.*(?:\n   +.*)*", text, re.MULTILINE):
        names = re.match(r"  (-[\w-]+(?:, --[\w-]+)?)", entry)[1].split(", ")
        # A long choice is listed in the description.
        choice = re.search(r" (\S+\|\S+)|: ((?:[\w-]+,\s+){3,}[\w-]+)\s+\(default", entry)
        taken = re.split(r"\||,\s+", choice[1] or choice[2]) if choice else []
        flags |= {*names, *(f"{names[-1]}={word}" for word in taken)}
    found = {" ".join(["pottsbp", *words]): flags}
    for name in re.findall(r"^  (\S+)", text.partition("Commands:")[2].partition("\n\n")[0], re.M):
        found |= command_names(*words, name)
    return found


def parameters_of(function):
    """One that may be given by position has that too."""
    listed = enumerate(inspect.signature(function).parameters.values())
    return {
        f"{i}:{it.name}" if it.kind == it.POSITIONAL_OR_KEYWORD else it.name for i, it in listed
    }


def package_names():
    import pottsbp

    found = {}
    for name in [*pottsbp.__all__, "PottsClustering"]:
        public = getattr(pottsbp, name)
        if inspect.isfunction(public):
            found[name] = parameters_of(public)
            continue
        members = {*vars(public), *getattr(public, "__annotations__", ())}
        found[name] = {it for it in members if not it.startswith("_")}
        for member in found[name]:
            if inspect.isfunction(method := getattr(public, member, None)):
                found[f"{name}.{member}"] = parameters_of(method)
    return found | {"PottsClustering()": parameters_of(pottsbp.PottsClustering)}


def write_names(path, names):
    path.write_text("".join(f"{it}\t{' '.join(sorted(names[it]))}\n" for it in sorted(names)))


def lost_names(path, names):
    """Those of the file that `names` lacks."""
    rows = (line.split("\t") for line in path.read_text().splitlines())
    return [
        (owner, name)
        for owner, listed in rows
        for name in listed.split() or [None]
        if owner not in names or (name is not None and name not in names[owner])
    ]


def run_commands(release, folder):
    for name in ("edges.txt", "factions.txt"):
        shutil.copy(KARATE / name, folder)
    subprocess.run(["bash", "-eo", "pipefail", release / "commands.txt"], cwd=folder, check=True)
    for name in ("edges.txt", "factions.txt"):
        (folder / name).unlink()


def run_calls(release):
    """Returns the objects that are stored as pickles."""
    return runpy.run_path(release / "calls.py", {"KARATE": KARATE / "edges.txt"})["KEPT"]


def main():
    release = Path(sys.argv[1]).resolve()
    stored = release / "stored"
    stored.mkdir()
    run_commands(release, stored)
    write_names(release / "command-names.tsv", command_names())
    write_names(release / "package-names.tsv", package_names())
    (release / "objects.pickle").write_bytes(pickle.dumps(run_calls(release), protocol=4))


if __name__ == "__main__":
    main()
