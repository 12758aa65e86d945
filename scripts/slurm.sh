#!/usr/bin/env bash
# Submits a sweep as a Slurm job array, and a merge that waits for it.
set -euo pipefail

usage() {
    cat <<'END'
Usage: scripts/slurm.sh CONFIG.toml [--shards N] [--out DIR] [--set KEY=VALUE]... [-- SBATCH OPTIONS]

  --shards N   the tasks in the array [default: 16]
  --out DIR    where the results go [default: results/CONFIG]; the logs go to DIR/slurm/

Submit the same command again to finish what a failed task left. PRIORMAP names the binary;
without it, a checkout builds its own, and anywhere else the one on the PATH is used.

Example: scripts/slurm.sh configs/lfr.toml --shards 32 -- --time=10 --cpus-per-task=4
END
}
fail() { echo "error: $1; see --help" >&2; exit 2; }

config='' out='' shards=16 settings=()
while (($#)); do
    case $1 in
        -h | --help) usage; exit ;;
        --) shift; break ;;
        --shards | --out | --set)
            (($# > 1)) || fail "$1 needs a value"
            case $1 in
                --shards) shards=$2 ;;
                --out) out=$2 ;;
                --set) settings+=(--set "$2") ;;
            esac
            shift ;;
        -*) fail "unknown option $1; options for sbatch go after --" ;;
        *) [[ -z $config ]] || fail "give one config"; config=$1 ;;
    esac
    shift
done
[[ -n $config ]] || fail "give a config"
[[ $shards =~ ^[1-9][0-9]{0,5}$ ]] || fail "--shards must be a whole number above 0"
command -v sbatch >/dev/null || fail "sbatch is not on the PATH; run this on the cluster's login node"
name=$(basename "$config" .toml)
out=${out:-results/$name}
[[ $out != *\\* ]] || fail "Slurm cannot write logs to a path with a backslash; give another --out"

root=$(cd "$(dirname "$0")/.." && pwd)
if [[ -z ${PRIORMAP:-} && -f $root/Cargo.toml ]]; then
    cargo build --quiet --locked --manifest-path "$root/Cargo.toml" -p runner
    PRIORMAP=${CARGO_TARGET_DIR:-$root/target}/debug/priormap
elif [[ -z ${PRIORMAP:-} && -x $root/priormap ]]; then
    PRIORMAP=$root/priormap
fi
program=$(command -v "${PRIORMAP:-priormap}") || fail "priormap was not found; set PRIORMAP to the binary"

# Compute nodes are often offline, and a wrong config should fail here and not in the queue.
sweep=("$config" ${settings[@]+"${settings[@]}"})
"$program" datasets fetch --config "${sweep[@]}" >&2
"$program" "${sweep[@]}" --dry-run --shard "0/$shards" --out "$out/shard-0-of-$shards" >&2
mkdir -p -- "$out/slurm"
logs=${out//%/%%}/slurm

# The jobs get every path as an argument, so no shell ever parses one.
cat >"$out/slurm/shard.sh" <<'END'
#!/bin/sh
program=$1 out=$2 shards=$3
shift 3
exec "$program" "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out/shard-$SLURM_ARRAY_TASK_ID-of-$shards"
END
cat >"$out/slurm/merge.sh" <<'END'
#!/bin/sh
exec "$1" merge --out "$2" "$2"/shard-*-of-"$3"
END
array=$(sbatch --job-name="priormap-$name" --output="$logs/shard-%a.log" --open-mode=append "$@" \
    --parsable --array="0-$((shards - 1))" "$out/slurm/shard.sh" "$program" "$out" "$shards" "${sweep[@]}")
# The merge runs after failures too: its log then names the shards that are missing.
merge=$(sbatch --job-name="priormap-$name-merge" --output="$logs/merge.log" "$@" \
    --parsable --dependency="afterany:${array%%;*}" "$out/slurm/merge.sh" "$program" "$out" "$shards")
echo "array job ${array%%;*}, merge job ${merge%%;*}; the results will be in $out"
