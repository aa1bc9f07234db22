#!/bin/sh
# Installs the committed state in the three ways that the README offers, and uses each outside the checkout.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The dependencies are compiled already, and HiGHS takes minutes.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}"

cargo package --locked --no-verify --allow-dirty --manifest-path "$checkout/Cargo.toml"
cd "$scratch"
tar -xzf "$CARGO_TARGET_DIR"/package/certiopt-*.crate

cargo install --locked --root from-git --git "file://$checkout" certiopt
cargo install --locked --root from-crate --path certiopt-*/
cargo install --locked --root checker --path certiopt-*/ --no-default-features

from-git/bin/certiopt demo
from-crate/bin/certiopt demo
from-crate/bin/certiopt generate cycle n=7 -o cycle.json
from-crate/bin/certiopt solve chromatic cycle.json -o result.json
checker/bin/certiopt-verify cycle.json result.json
if [ -e checker/bin/certiopt ] || ldd checker/bin/certiopt-verify | grep -E 'z3|stdc\+\+'; then
    echo "the checker's build holds more than the checker" >&2
    exit 1
fi
echo "All three installations work."
