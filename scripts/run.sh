#!/usr/bin/env bash
# Usage: scripts/run.sh [OPTION...]
# Installs what is missing, builds, and runs stokes_solve with the options in the working folder.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

install_packages build
build build stokes_solve
exec "$root/build/stokes_solve" "$@"
