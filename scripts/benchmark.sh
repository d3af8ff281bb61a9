#!/usr/bin/env bash
# Usage: scripts/benchmark.sh [SECTION...] [--only WORD] [--repeats N]
# Installs what is missing, builds, and prints the measurements. --help lists the sections.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

install_packages build test benchmark
build build stokes_solve stokes
exec /usr/bin/python3 -B "$root/tests/benchmark/benchmark.py" --build "$root/build" "$@"
