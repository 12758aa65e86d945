#!/usr/bin/env bash
# Runs configs/comparison.toml in results/comparison-run/, and rewrites results/comparison/.
# It installs Infomap and leidenalg under target/, and needs Debian's python3-graph-tool.
# It carries on where it was interrupted. Arguments, such as --threads 4 or --fresh, go to the sweep.
set -euo pipefail
cd "$(dirname "$0")/.."
run=results/comparison-run

PATH=$(dirname "$(scripts/venv.sh)"):$PATH
cargo run --quiet --locked -p runner -- configs/comparison.toml --allow-commands --out $run "$@"
rm -rf results/comparison
mkdir -p results/comparison/figures
cp $run/{manifest.json,report.html,runs.csv,summary.csv,times.csv} results/comparison/
cp $run/figures/{ami,ami-by-network,false-modules}.* results/comparison/figures/
