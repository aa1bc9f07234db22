#!/bin/sh
# Builds the wheel in dist/, with the licences of what it bundles. Run it through `make wheel`.
set -eu
cd "$(dirname "$0")/.."
PATH=$PWD/.venv/bin:$PATH

# The system's Z3 needs the system's C library. The one that its makers publish runs on old systems too.
z3=$(python -c 'import sysconfig; print(sysconfig.get_path("platlib"))')/z3/lib

trap 'rm -f LICENSE-THIRD-PARTY' EXIT
python scripts/notices.py > LICENSE-THIRD-PARTY
rm -f dist/certiopt-*.whl
# maturin has renamed Z3 within the module that it built last, and could not find it again.
scripts/portable/run cargo clean --quiet --release --package certiopt-python
LD_LIBRARY_PATH=$z3 scripts/portable/run \
    maturin build --compatibility manylinux_2_28 --auditwheel repair --out dist -- -L "native=$z3"
