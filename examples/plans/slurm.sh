#!/usr/bin/env bash
#SBATCH --array=1-8
#SBATCH --gpus=1
#SBATCH --cpus-per-task=8
#SBATCH --requeue
# One shard of a sweep for each job of a Slurm array: sbatch slurm.sh PLAN
# A job that is requeued resumes. When all have ended, merge and export:
#   ninefold sweep PLAN --store all.sqlite --merge "$(echo shard-*.sqlite | tr ' ' ,)" -o runs.csv
set -euo pipefail
exec ninefold sweep "$1" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  --store "shard-$SLURM_ARRAY_TASK_ID.sqlite" --no-export
