#!/usr/bin/env bash
# Runs every experiment of the paper, and rewrites results/paper/.
# It carries on where it was interrupted. Arguments, such as --threads 4 or --fresh, go to each sweep.
set -euo pipefail
cd "$(dirname "$0")/.."

priormap() { cargo run --quiet --locked -p runner -- "$@"; }

for config in schematic lfr lfr-appendix strength empirical preprocessing; do
    echo "== configs/$config.toml"
    priormap "configs/$config.toml" "$@"
done
priormap paper experiments/paper.toml --out results/paper --force
