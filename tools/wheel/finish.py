"""finish.py WHEEL FOLDER: adds the licences to a repaired wheel, and makes its oneTBB private."""

import re
import shutil
import subprocess
import sys
import tempfile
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
COMMON_LICENCES = Path("/usr/share/common-licenses")


def output_of(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def package_of(library: Path) -> str:
    original = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    return output_of("dpkg-query", "--search", f"*/{original}").partition(":")[0]


def copy_debian_licence(package: str, folder: Path) -> str:
    """Also copies the common texts that it refers to. Returns where the source is."""
    text = Path("/usr/share/doc", package, "copyright").read_bytes()
    (folder / f"{package}.txt").write_bytes(text)
    for common in COMMON_LICENCES.iterdir():
        if re.search(re.escape(bytes(common)) + rb"(?![\w-]|\.\d)", text):
            shutil.copyfile(common, folder / common.name)
    style = "${source:Package} ${source:Version}\n"
    source = output_of("dpkg-query", "--show", "--showformat", style, package).splitlines()[0]
    return f"{package}: the system's source package {source}"


def copy_nanobind_licences(folder: Path) -> str:
    files = {file.name: file for file in metadata.files("nanobind") or []}
    (folder / "nanobind.txt").write_text(files["LICENSE"].read_text())
    # The hash table that nanobind holds has its licence in its first comment.
    (folder / "robin-map.txt").write_text(files["robin_map.h"].read_text().partition("#if")[0])
    return f"nanobind, with robin-map: the Python package nanobind {metadata.version('nanobind')}"


def add_licences(tree: Path) -> None:
    folder = next(tree.glob("*.dist-info")) / "licenses/third-party"
    folder.mkdir(parents=True)
    packages = {*BUILT_IN, *map(package_of, (tree / "pottsbp.libs").iterdir())}
    sources = [copy_debian_licence(package, folder) for package in sorted(packages)]
    system = output_of("sh", "-c", ". /etc/os-release && echo $PRETTY_NAME").strip()
    opening = f"This wheel was built on {system}. It holds code from:"
    lines = [opening, "", *sources, copy_nanobind_licences(folder), ""]
    (folder / "SOURCES.txt").write_text("\n".join(lines))


def rename_tbb_symbols(tree: Path, scratch: Path) -> None:
    """Or our calls would go to whichever oneTBB another package has loaded with RTLD_GLOBAL."""
    library = next(tree.glob("pottsbp.libs/libtbb-*"))
    symbols = output_of("nm", "--dynamic", "--defined-only", "--just-symbols", library).split()
    table = scratch / "symbols.txt"
    table.write_text(
        "".join(f"{name} pottsbp{name}\n" for name in symbols if "tbb" in name.lower())
    )
    for binary in (library, next(tree.glob("pottsbp/_core*.so")), tree / "pottsbp/bin/pottsbp"):
        output_of("patchelf", "--rename-dynamic-symbols", table, binary)


def main() -> None:
    wheel, folder = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        output_of("wheel", "unpack", "--dest", scratch, wheel)
        tree = next(Path(scratch).iterdir())
        add_licences(tree)
        rename_tbb_symbols(tree, Path(scratch))
        print(output_of("wheel", "pack", "--dest-dir", folder, tree), end="")


if __name__ == "__main__":
    main()
