#!/usr/bin/env bash
#SBATCH --array=1-8
#SBATCH --requeue
#SBATCH --open-mode=append
# One shard of a sweep for each job of a Slurm array. Ask for what your cluster has:
#   sbatch --array=1-16 --cpus-per-task=8 --gpus=1 slurm.sh PLAN [N]
# N, the number of shards, is the size of the first array unless you give it. It is remembered in this folder, so
# `sbatch --array=3 slurm.sh PLAN` runs shard 3 of the same N again. A job that is requeued resumes.
# When all have ended, merge and export:
#   ninefold sweep PLAN --store all.sqlite --merge "$(echo shard-*.sqlite | tr ' ' ,)" --no-run -o runs.csv
set -euo pipefail
plan=${1:?give the plan: sbatch slurm.sh PLAN [N]}
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch, as an array}
memory=$(basename "$plan").shards

if [[ -n ${2:-} || ! -s $memory ]]; then
  count=${SLURM_ARRAY_TASK_COUNT:-1}
  # An array that does not count up from 0 or 1 is part of a larger one, taken to be that of the header.
  first=${SLURM_ARRAY_TASK_MIN:-1}
  last=${SLURM_ARRAY_TASK_MAX:-$((shard > count ? shard : count))}
  ((first <= 1 && last - first + 1 == count)) || count=8
  echo "${2:-$count}" >"$memory.$shard"
  mv "$memory.$shard" "$memory"
fi
shards=$(<"$memory")
if ((${SLURM_ARRAY_TASK_MAX:-$shard} > shards)); then
  echo "slurm.sh: the array passes the $shards shards that $memory holds; give N after the plan" >&2
  exit 2
fi

echo "shard $shard of $shards"
exec ninefold sweep "$plan" --shard "$shard/$shards" --store "shard-$shard.sqlite" --no-export \
  --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-0}}"
