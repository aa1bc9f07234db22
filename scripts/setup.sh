#!/bin/sh
# Installs the system packages that are missing: on Debian and its relatives with apt-get, elsewhere by naming them.
# With the argument "venv" it also provides Python's virtual environments, and with "test" the programs that the tests
# hand exported models, LaTeX tables and PDF figures to.
set -eu

missing=
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}
has_libclang() {
    for folder in "${LIBCLANG_PATH:-}" /usr/lib/llvm-*/lib /usr/lib /usr/lib64 /Library/Developer/CommandLineTools/usr/lib; do
        if [ -e "$folder/libclang.so" ] || [ -e "$folder/libclang.dylib" ]; then return 0; fi
    done
    return 1
}
has_z3() {
    echo '#include <z3.h>' | cc -E - || pkg-config --exists z3
}

need g++ command -v c++
need cmake command -v cmake
need pkg-config command -v pkg-config
need python3 command -v python3
need libclang-dev has_libclang
need libz3-dev has_z3
if [ "${1:-}" = venv ]; then need python3-venv python3 -c 'import ensurepip'; fi
if [ "${1:-}" = test ]; then
    need coinor-cbc command -v cbc
    need glpk-utils command -v glpsol
    need z3 command -v z3
    need texlive-latex-base command -v pdflatex
    need poppler-utils command -v pdftotext
fi
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then as_root=sudo; fi
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-env}" >/dev/null; then
    echo "Please install these packages (by their Debian names), and run make again:$missing" >&2
    exit 1
fi
echo "Installing$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word per package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
