#!/usr/bin/env bash
# tools/check-r-package.sh [git]
# Builds the R package, and runs R CMD check, lintr and the R examples of the manual.
# With "git", it installs the last commit from a git URL instead, and runs the examples with that.
# The tests compare labels with the command in POTTSBP_COMMAND, or in build/release if it is there.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if (($# > 1)) || [[ ${1:-git} != git ]]; then
  echo "usage: $0 [git]" >&2
  exit 2
fi
"$root/tools/install-dependencies.sh" r-test
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# R compiles the sources in one temporary folder for the vignette, and in another for the check.
# With paths relative to those, the second time takes everything from the cache.
export TMPDIR=$work CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$work
export CCACHE_DIR=${CCACHE_DIR:-$root/build/ccache-r}
if [[ -x $root/build/release/bin/pottsbp ]]; then
  export POTTSBP_COMMAND=${POTTSBP_COMMAND:-$root/build/release/bin/pottsbp}
fi

# Nothing here needs a network, so an empty folder stands in for R's repositories.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
export R_PROFILE_USER=$work/profile.R R_CRAN_WEB=file://$work/repository
cat >profile.R <<END
options(repos = sapply(c("CRAN", "BioCsoft", "BioCann", "BioCexp"), function(name) "$R_CRAN_WEB"))
END
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false

check_source_package() {
  # The PDF of the help pages needs LaTeX.
  R CMD check --as-cran --no-manual pottsbp_*.tar.gz
  grep '^\[ FAIL' pottsbp.Rcheck/tests/testthat.Rout | tail -n 1
  if grep -E '^Status:.*WARNING' pottsbp.Rcheck/00check.log; then exit 1; fi
}

check_that_missing_libraries_are_named() {
  mkdir empty
  if PKG_CONFIG_LIBDIR=$work/empty PKG_CONFIG_PATH='' \
    R CMD INSTALL --library=empty pottsbp_*.tar.gz >missing.log 2>&1 ||
    ! grep -q 'apt-get install .*libhwloc-dev' missing.log; then
    cat missing.log
    echo "An install without hwloc did not name its package." >&2
    exit 1
  fi
}

# lintr needs the installed package, to know what the other files define.
lint() {
  echo "== lintr"
  R_LIBS=$work/pottsbp.Rcheck Rscript -e 'lints <- lintr::lint_package(commandArgs(TRUE))' \
    -e 'print(lints); quit(status = min(length(lints), 1))' "$root/r"
}

# run_examples LIBRARY: each page's R blocks, but for those that follow a "not run" comment.
run_examples() {
  local page
  for page in README.md docs/r.md; do
    echo "== the R examples of $page"
    awk '/^```/ { inside = $0 == "```r" && before !~ /^<!-- not run/; next }
         inside { print }
         { before = $0 }' "$root/$page" >examples.R
    R_LIBS=$1 Rscript examples.R
  done
}

if (($#)); then
  mkdir library
  R_LIBS=$work/library Rscript -e \
    'remotes::install_git(commandArgs(TRUE), subdir = "r", dependencies = FALSE)' "file://$root"
  # remotes only warns when an install fails.
  test -d library/pottsbp
  run_examples "$work/library"
else
  "$root/tools/build-r-package.sh" .
  check_that_missing_libraries_are_named
  check_source_package
  lint
  run_examples "$work/pottsbp.Rcheck"
fi
