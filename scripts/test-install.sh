#!/bin/sh
# Installs from a git URL, from the packaged crates, and the checker alone from the checkout, and uses each elsewhere.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# These use the system's compiler, as a user's would. They share their dependencies, since HiGHS takes minutes.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}" CMAKE_TOOLCHAIN_FILE="$checkout/scripts/highs.cmake"

packages="certiopt-checker certiopt-formats certiopt"
version=$(cargo pkgid --manifest-path "$checkout/Cargo.toml" | sed 's/.*[#@]//')
# shellcheck disable=SC2046,SC2086 # one option for each package
cargo package --locked --no-verify --allow-dirty --manifest-path "$checkout/Cargo.toml" $(printf -- '-p %s ' $packages)
cd "$scratch"
for package in $packages; do
    tar -xzf "$CARGO_TARGET_DIR/package/$package-$version.crate"
    for licence in LICENSE-APACHE LICENSE-MIT; do
        cmp "$checkout/$licence" "$package-$version/$licence"
    done
done

# The unpacked crates stand in for a registry. Only their two entries in the lock file change.
cat >> "certiopt-$version/.cargo/config.toml" <<PATCH

[patch.crates-io]
certiopt-checker.path = "$scratch/certiopt-checker-$version"
certiopt-formats.path = "$scratch/certiopt-formats-$version"
PATCH
(cd "certiopt-$version" && cargo update --quiet --workspace)

# Cargo takes files under its own home for unchanged, so it would install the checkout's build in place of the commit's.
# shellcheck disable=SC2046,SC2086 # one option for each package
cargo clean --release --manifest-path "$checkout/Cargo.toml" $(printf -- '-p %s ' $packages)
cargo install --locked --root from-git --git "file://$checkout" certiopt
cargo install --locked --root from-crate --path "certiopt-$version"
cargo install --locked --root checker --path "$checkout" --no-default-features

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
