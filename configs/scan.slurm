#!/bin/sh
# A scan as a Slurm array. Submit it, and a merge that waits for it, with
#   job=$(sbatch --parsable scan.slurm recipe.toml points.tsv results/scan)
#   sbatch --dependency=afterany:$job --wrap "wallflow merge results/scan"
# If some tasks ran out of time, submit both again: no finished point is redone.
#SBATCH --array=1-20
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00

exec wallflow scan "$1" "$2" --out "$3" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
