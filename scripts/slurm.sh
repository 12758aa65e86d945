#!/usr/bin/env bash
# Runs `priormap slurm`, whose --help says more. PRIORMAP names the binary. Without it, a checkout
# builds its own, an unpacked archive uses its own, and anywhere else the one on the PATH is used.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
if [[ -z ${PRIORMAP:-} && -f $root/Cargo.toml ]]; then
    cargo build --quiet --locked --manifest-path "$root/Cargo.toml" -p runner
    PRIORMAP=${CARGO_TARGET_DIR:-$root/target}/debug/priormap
elif [[ -z ${PRIORMAP:-} && -x $root/priormap ]]; then
    PRIORMAP=$root/priormap
fi
program=$(command -v "${PRIORMAP:-priormap}") || { echo "error: priormap was not found; set PRIORMAP to the binary" >&2; exit 2; }
exec "$program" slurm "$@"
