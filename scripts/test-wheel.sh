#!/bin/sh
# Installs the wheel in dist/ into a fresh virtual environment, and runs the Python tests and the notebook there.
# With the argument "git" it has pip build the committed state from a git URL instead, and only tries that out.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
python3 -m venv venv

if [ "${1:-}" = git ]; then
    # The dependencies are compiled already, and HiGHS takes minutes.
    export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}" CMAKE_TOOLCHAIN_FILE="$checkout/scripts/highs.cmake"
    venv/bin/pip install --quiet "git+file://$checkout"
else
    venv/bin/pip install --quiet --only-binary :all: "$checkout"/dist/certiopt-*-abi3-*manylinux_2_28_*.whl
    for work in HiGHS cadical Z3 dejavu libcxx; do
        grep -q "$work" venv/lib/*/site-packages/certiopt-*.dist-info/licenses/LICENSE-THIRD-PARTY
    done
    if command -v ldd >/dev/null && ldd venv/lib/*/site-packages/certiopt/_native*.so | grep z3 | grep -v "=> $scratch/"; then
        echo "the wheel does not bring its own Z3" >&2
        exit 1
    fi
fi

# Nothing but the environment is on the path, and no optional library is installed yet.
alone() { env PATH="$scratch/venv/bin" "$@"; }
alone python -c 'import certiopt as co
cycle = co.generate("cycle n=7")
cycle.save("cycle.json")
co.solve("chromatic", cycle).save("result.json")'
alone certiopt-verify cycle.json result.json
alone certiopt solve chromatic cycle.json --backend z3
[ "${1:-}" != git ] || exit 0

venv/bin/pip install --quiet --requirement "$checkout/python/tests/requirements.txt"
PATH="$scratch/venv/bin:$PATH" pytest -p no:cacheprovider "$checkout/python/tests"
