"""finish.py WHEEL FOLDER: adds the licences to a repaired wheel, and makes its oneTBB private."""

import sys
import tempfile
from pathlib import Path

from licences import add_licences, output_of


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
