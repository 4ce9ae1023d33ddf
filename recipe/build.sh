#!/usr/bin/env bash
set -euo pipefail

cargo vendor --locked --quiet vendor >/dev/null
OFFING_CONDA_PREFIX=.. bash scripts/conda "$PREFIX" \
    install --locked --no-track --path crates/offing --root "$PREFIX"
"$PREFIX/bin/offing" man-pages "$PREFIX/share/man/man1"
