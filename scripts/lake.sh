#!/bin/sh
# Runs Lean's build tool in lean/, with these arguments. It takes the `lake` on the path, or else installs Lean from
# conda-forge with micromamba, into the user's cache.
set -eu
cd "$(dirname "$0")/../lean"

version=$(sed 's/.*:v//' lean-toolchain)
if ! command -v lake >/dev/null; then
    prefix=${XDG_CACHE_HOME:-$HOME/.cache}/certiopt/lean-$version
    if [ ! -x "$prefix/bin/lake" ]; then
        if ! command -v micromamba >/dev/null; then
            echo "This needs Lean $version. Install elan (https://lean-lang.org/install) or micromamba, and run make again." >&2
            exit 1
        fi
        echo "Installing Lean $version into $prefix, which takes about 4 GB"
        micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "lean4=$version"
    fi
    # This folder has its own cc, so it is on the path for lake alone.
    PATH=$prefix/bin:$PATH
fi
exec lake "$@"
