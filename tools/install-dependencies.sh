#!/usr/bin/env bash
# Installs what is missing for the named groups. Prints only to stderr.
#   build  the libraries and the command
#   test   also bp_bench, MPI, the Python module and the tests; Python packages go in build/venv
#   lint   also the linters and the sanitizers
#   wheel  also what tools/build-wheel.sh needs
#   r      also R, and what tools/build-r-package.sh needs
#   r-test also what tools/check-r-package.sh needs
#   roots  also what tests/install/check.sh needs to make a system in a folder
#   emulate-neon, emulate-avx512  also what tools/emulate/run.sh needs
set -euo pipefail
exec >&2
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(
  g++ cmake ninja-build pkg-config
  libtbb-dev libhwloc-dev libxsimd-dev libeigen3-dev libhnswlib-dev
  libarchive-dev libexpat1-dev libfast-float-dev libfmt-dev libxxhash-dev nlohmann-json3-dev
  zlib1g-dev libzstd-dev
  libcli11-dev
)
test_packages=(
  libgtest-dev libgmock-dev libbenchmark-dev libopenmpi-dev openmpi-bin
  python3-dev python3-venv
  git dpkg-dev file groff-base
)
# Ubuntu has Chromium only as a snap. Without a browser, the report's tests in one are skipped.
if grep -qsx ID=debian /etc/os-release; then
  test_packages+=(chromium fonts-liberation)
fi
test_python=(
  pytest numpy scipy pandas scikit-learn igraph networkx nanobind scikit-build-core
  pyarrow polars duckdb scanpy
)
wheel_packages=(python3-dev python3-venv libbz2-dev liblz4-dev liblzma-dev nettle-dev)
r_packages=(make r-base-core r-cran-cpp11 r-cran-igraph r-cran-jsonlite r-cran-matrix)
# The vignette shows the last two at work.
r_vignette_packages=(pandoc r-cran-knitr r-cran-rmarkdown r-cran-seuratobject r-bioc-bluster)
# R CMD check wants qpdf, and checkbashisms from devscripts.
r_test_packages=(
  ccache git qpdf devscripts r-cran-bit64 r-cran-lintr r-cran-remotes r-cran-testthat
)
lint_packages=(clang clang-format clang-tidy libclang-rt-dev shellcheck)
# Later releases bring new rules, which would fail code that has not changed.
lint_python=('ruff==0.17.*' 'mypy==2.4.*')

is_installed() {
  dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -x installed >/dev/null
}

install_system_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed. The counterparts of these are needed:"
    echo "  $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, although the others may hold all that is needed.
  "${apt[@]}" update </dev/null || true
  # Older releases have the sanitizers inside clang, and no package of this name.
  if ! apt-cache show libclang-rt-dev >/dev/null 2>&1; then
    mapfile -t missing < <(printf '%s\n' "${missing[@]}" | grep -vx libclang-rt-dev)
  fi
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null
}

install_python_packages() {
  local venv=$root/build/venv python=python3
  # Debian's interpreter is the one whose headers were just installed.
  [[ -x /usr/bin/python3 ]] && python=/usr/bin/python3
  [[ -x $venv/bin/pip ]] || "$python" -m venv "$venv"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@" </dev/null
}

packages=("${build_packages[@]}")
python_packages=()
for group in "$@"; do
  case $group in
    build) ;;
    test) packages+=("${test_packages[@]}") python_packages+=("${test_python[@]}") ;;
    lint) packages+=("${test_packages[@]}" "${r_packages[@]}" "${lint_packages[@]}")
          python_packages+=("${test_python[@]}" "${lint_python[@]}") ;;
    wheel) packages+=("${wheel_packages[@]}") ;;
    r) packages+=("${r_packages[@]}" "${r_vignette_packages[@]}") ;;
    r-test) packages+=("${r_packages[@]}" "${r_vignette_packages[@]}" "${r_test_packages[@]}") ;;
    roots) packages+=(debootstrap) ;;
    emulate-neon) packages+=(googletest g++-aarch64-linux-gnu qemu-user) ;;
    emulate-avx512) packages+=(googletest bochs bochs-term bochsbios vgabios xorriso) ;;
    *) echo "usage: $0 [build|test|lint|wheel|r|r-test|roots|emulate-neon|emulate-avx512]..."; exit 2 ;;
  esac
done
install_system_packages "${packages[@]}"
if ((${#python_packages[@]})); then
  install_python_packages "${python_packages[@]}"
fi
