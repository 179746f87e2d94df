#!/usr/bin/env bash
# One search as a Slurm job array, with a shard for each task:
#
#   sbatch --array=1-16 --cpus-per-task=8 --mem=8G --time=4:00:00 slurm-array.sh run1 tracks.csv --label contact --max-size 8
#   optsynth merge run1/shard-*.json
#
# The first argument is a folder that all nodes can reach, and the rest are those of `optsynth fit`. Shortly before its
# time is up, a task saves its checkpoint and puts itself back in the queue. It also saves when it is preempted or
# cancelled, and goes on from there whenever it runs again. Set OPTSYNTH if the command is not on the PATH. If the search
# uses modules of your own, put their options in OPTSYNTH_RESUME, such as "--language ./mine.js".
#SBATCH --job-name=optsynth
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

folder=${1:?Give a folder for the run, and then the arguments of optsynth fit.}
shift
index=${SLURM_ARRAY_TASK_ID:?Submit this with sbatch --array=1-N.}
mkdir -p "$folder"
# Kept from the first submission, so that a few tasks can be submitted again on their own.
if [[ ! -s $folder/count ]]; then
  echo "$SLURM_ARRAY_TASK_MAX" >"$folder/count.$index"
  mv "$folder/count.$index" "$folder/count"
fi

# A checkpoint goes on with the search that it began, so other arguments would be ignored. They are refused instead.
arguments=$(printf '%q ' "$@")
if [[ $# -gt 0 && ! -s $folder/arguments ]]; then
  echo "$arguments" >"$folder/arguments.$index"
  mv "$folder/arguments.$index" "$folder/arguments"
elif [[ $# -gt 0 && $arguments != "$(<"$folder/arguments")" ]]; then
  echo "$folder holds a search with the arguments: $(<"$folder/arguments")" >&2
  echo "Give the same ones to go on with it, or another folder for a new search." >&2
  exit 2
fi

checkpoint=$folder/shard-$index.checkpoint
threads=${SLURM_CPUS_PER_TASK:-1}
of_task=(--out "$folder/shard-$index.json" --shard-dir "$folder/best" --threads "$threads")
# Slurm states the task's memory in megabytes: that of --mem, or that of --mem-per-cpu.
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * threads))}
if [[ $megabytes -gt 0 ]]; then of_task+=(--memory-limit "$((megabytes * 4 / 5))M"); fi

# Node takes SIGUSR1 as a call for its debugger, so the search gets SIGTERM.
again=no
trap 'again=yes; kill -TERM "$search"' USR1
trap 'kill -TERM "$search"' TERM
if [[ -e $checkpoint ]]; then
  read -ra modules <<<"${OPTSYNTH_RESUME:-}"
  "${OPTSYNTH:-optsynth}" resume "$checkpoint" ${modules[@]+"${modules[@]}"} "${of_task[@]}" &
else
  "${OPTSYNTH:-optsynth}" fit "$@" --shard "$index/$(<"$folder/count")" --checkpoint "$checkpoint" "${of_task[@]}" &
fi
search=$!

# A signal ends `wait`, but the search still has its files to write.
while kill -0 "$search" 2>/dev/null; do wait "$search" || true; done
status=0
wait "$search" || status=$?
if [[ $again == yes ]]; then scontrol requeue "${SLURM_ARRAY_JOB_ID}_$index"; fi
exit "$status"
