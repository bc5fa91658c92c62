"""The licences of all that a wheel holds: their texts, and their names in its metadata."""

import re
import shutil
import subprocess
from importlib import metadata
from pathlib import Path

# The Debian packages whose code is compiled or linked into our own binaries.
BUILT_IN = (
    "libarchive-dev",
    "libcli11-dev",
    "libeigen3-dev",
    "libhnswlib-dev",
    "libexpat1-dev",
    "libfast-float-dev",
    "libxsimd-dev",
    "nlohmann-json3-dev",
)
# In SPDX's terms, for the library of each source package. Debian's files cover its other parts too.
LICENCES = {
    "bzip2": "bzip2-1.0.6",
    "cli11": "BSD-3-Clause",
    "eigen3": "MPL-2.0",
    "expat": "MIT",
    "fast-float": "MIT",
    "fmtlib": "MIT",
    "hnswlib": "Apache-2.0",
    "hwloc": "BSD-3-Clause",
    "libarchive": "BSD-2-Clause",
    "libcap2": "BSD-3-Clause",
    "libzstd": "BSD-3-Clause",
    "lz4": "BSD-2-Clause",
    "nanobind": "BSD-3-Clause",
    "nettle": "LGPL-3.0-or-later",
    "nlohmann-json3": "MIT",
    "onetbb": "Apache-2.0",
    "robin-map": "MIT",
    "systemd": "LGPL-2.1-or-later",
    "xsimd": "BSD-3-Clause",
    "xxhash": "BSD-2-Clause",
    "xz-utils": "LicenseRef-Public-Domain",
}
COMMON_LICENCES = Path("/usr/share/common-licenses")


def output_of(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def package_of(library: Path) -> str:
    original = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    return output_of("dpkg-query", "--search", f"*/{original}").partition(":")[0]


def source_of(package: str) -> tuple[str, str]:
    """The name and the version of the source package."""
    style = "${source:Package} ${source:Version}\n"
    name, version = output_of("dpkg-query", "--show", "--showformat", style, package).split()[:2]
    return name, version


def copy_debian_licence(package: str, folder: Path) -> str:
    """Also copies the common texts that it refers to. Returns where the source is."""
    text = Path("/usr/share/doc", package, "copyright").read_bytes()
    (folder / f"{package}.txt").write_bytes(text)
    for common in COMMON_LICENCES.iterdir():
        if re.search(re.escape(bytes(common)) + rb"(?![\w-]|\.\d)", text):
            shutil.copyfile(common, folder / common.name)
    return f"{package}: the system's source package {' '.join(source_of(package))}"


def copy_nanobind_licences(folder: Path) -> str:
    files = {file.name: file for file in metadata.files("nanobind") or []}
    (folder / "nanobind.txt").write_text(files["LICENSE"].read_text())
    # The hash table that nanobind holds has its licence in its first comment.
    (folder / "robin-map.txt").write_text(files["robin_map.h"].read_text().partition("#if")[0])
    return f"nanobind, with robin-map: the Python package nanobind {metadata.version('nanobind')}"


def declare(info: Path, sources: list[str]) -> None:
    """Adds the sources' licences, and the files of licenses/third-party, to a .dist-info folder."""
    if unknown := sorted(set(sources) - LICENCES.keys()):
        raise SystemExit(f"the wheel holds code from {unknown}: add its licence to {__file__}")
    text = (info / "METADATA").read_text()
    own = re.search(r"^License-Expression: (.*)\n", text, re.MULTILINE)
    if own is None:
        raise SystemExit("the wheel's metadata has no License-Expression")
    names = dict.fromkeys([own[1], *sorted(LICENCES[source] for source in sources)])
    files = sorted(path.name for path in (info / "licenses/third-party").iterdir())
    fields = f"License-Expression: {' AND '.join(names)}\n"
    fields += "".join(f"License-File: third-party/{name}\n" for name in files)
    (info / "METADATA").write_text(text.replace(own[0], fields, 1))


def add_licences(tree: Path) -> None:
    info = next(tree.glob("*.dist-info"))
    folder = info / "licenses/third-party"
    folder.mkdir(parents=True)
    packages = {*BUILT_IN, *map(package_of, (tree / "pottsbp.libs").iterdir())}
    sources = [copy_debian_licence(package, folder) for package in sorted(packages)]
    system = output_of("sh", "-c", ". /etc/os-release && echo $PRETTY_NAME").strip()
    opening = f"This wheel was built on {system}. It holds code from:"
    lines = [opening, "", *sources, copy_nanobind_licences(folder), ""]
    (folder / "SOURCES.txt").write_text("\n".join(lines))
    declare(info, ["nanobind", "robin-map", *(source_of(package)[0] for package in packages)])
