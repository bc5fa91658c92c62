#!/usr/bin/env bash
# tools/build-r-package.sh DIR
# Leaves the R package in DIR, as a source package that holds the library's sources too.
# The library is compiled on the way, because the vignette shows real results.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if (($# != 1)) || [[ $1 == -* ]]; then
  echo "usage: $0 DIR" >&2
  exit 2
fi

# An install from git reads DESCRIPTION as it is, so the version cannot be filled in here.
version=$(sed -n 's/^#define POTTSBP_VERSION "\(.*\)"/\1/p' "$root/include/pottsbp/version.hpp")
if ! grep -qxF "Version: $version" "$root/r/DESCRIPTION"; then
  echo "r/DESCRIPTION must have the library's version, $version." >&2
  exit 1
fi

"$root/tools/install-dependencies.sh" r
mkdir -p "$1"
cd "$1"
R CMD build "$root/r"
