#!/usr/bin/env bash
# Usage: scripts/test.sh [CTEST_OPTION...]
# Installs what is missing, builds, and runs the tests: all, or those chosen as in `-R options`.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

install_packages build test
configure build
build build all tests
exec ctest --test-dir "$root/build" --parallel "$(cores)" --output-on-failure --no-tests=error "$@"
