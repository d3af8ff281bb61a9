#!/bin/sh
# Usage: launch.sh RANKS PROGRAM [ARGUMENT...]
# Runs a program on any number of ranks of this machine, however few its cores, and as any user.
set -eu
ranks=$1
shift

export OMP_NUM_THREADS="${OMP_NUM_THREADS:-1}"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# Shared memory only: looking for network hardware is most of Open MPI's start-up time.
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm
# Containers seldom let one process read another's memory.
export OMPI_MCA_btl_vader_single_copy_mechanism=none
# Open MPI does not free all that it allocates.
export ASAN_OPTIONS="${ASAN_OPTIONS:-}:detect_leaks=0"
# No notice of a failed rank. Open MPI 5 has no --quiet.
export OMPI_MCA_orte_execute_quiet=1
exec "${MPIEXEC:-mpirun}" --oversubscribe --bind-to none -n "$ranks" "$@"
