#!/usr/bin/env bash
# Prints tests and timings of this machine's GPUs, and goes on after a failure. `./dev gpu-report` runs it.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
failures=0

step() {
  printf '\n=== %s\n' "$*"
  local start=$SECONDS
  "$@" || failures=$((failures + 1))
  echo "=== took $((SECONDS - start)) s"
}

sweep_on_both() {
  printf 'analysis: schedule\nmodels: {generate: schedule, preset: bsh-6, tasks: 50, seed: {from: 1, to: %s}}\nsettings: %s\n' \
    "$1" "$2" >"$folder/plan.yaml"
  local backend
  for backend in cuda cpu; do
    rm -f "$folder"/store*
    TIMEFORMAT="$backend: %R s"
    time build/ninefold sweep "$folder/plan.yaml" --store "$folder/store" --backend "$backend" --show runs --csv \
      >"$folder/$backend.csv" || return
  done
  cmp "$folder"/{cuda,cpu}.csv
}

build/ninefold --version
git describe --always --dirty 2>/dev/null
grep -m 1 'model name' /proc/cpuinfo
echo "$(nproc) cores"
nvcc --version | tail -n 2
nvidia-smi --query-gpu=name,compute_cap,memory.total,driver_version --format=csv
if ! build/ninefold devices --csv | grep -q '^cuda,true'; then
  build/ninefold devices
  echo "There is no GPU to report on."
  exit 3
fi

step build/ninefold devices
step build/tests/kernel_tests '--gtest_filter=*/cuda'
step build/bench/ninefold_bench '--benchmark_filter=^kernel/.*/(cuda|cpu_2)/'
step sweep_on_both 16384 '{method: bsh, max-failure-rate: [1e-4, 1e-5, 1e-6]}'
step sweep_on_both 2048 '{max-failure-rate: 1e-6, effort: 0.1}'
printf '\n%d steps failed. Please send us build/gpu-report.txt either way.\n' "$failures"
((failures == 0))
