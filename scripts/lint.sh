#!/usr/bin/env bash
# Usage: scripts/lint.sh [FILE...]
# Checks the files, or every source, with clang-format, clang-tidy, shellcheck, flake8 and mypy.
# It also looks for circles between the C files.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

install_packages build test lint
[[ -e $root/build/compile_commands.json ]] || configure build
if (($#)); then
    mapfile -t files < <(realpath --relative-to="$root" "$@")
    cd "$root"
else
    cd "$root"
    mapfile -t files < <(find . \( -name '.[!c]*' -o -path './build*' \) -prune -o -type f \
        -printf '%P\n' | sort)
fi

status=0

# check PATTERN XARGS_ARGUMENT...: runs a linter on the files whose names match.
check() {
    local matching
    matching=$(printf '%s\n' "${files[@]}" | grep -P "$1") || return 0
    xargs -d '\n' "${@:2}" <<<"$matching" 2>&1 | sed '/^[0-9]* warnings\? generated/d' || status=1
}

check '\.[ch]$' clang-format --dry-run --Werror
check '\.sh$|^\.ci/run$' shellcheck --external-sources
check '\.py$' /usr/bin/python3 -m flake8 --max-line-length 100
check '^(?!tests/).*\.py$' /usr/bin/python3 -m mypy --ignore-missing-imports \
    --disallow-untyped-defs --no-error-summary
/usr/bin/python3 scripts/circles.py || status=1
check '\.c$' -P "$(cores)" -n 4 clang-tidy --quiet -p build \
    --extra-arg="-I$root/solver/library" # where examples find stokes.h
exit "$status"
