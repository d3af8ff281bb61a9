#!/usr/bin/env bash
# Usage: scripts/debian13.sh FOLDER [COMMAND...]
# Runs the README's two commands on Debian 13, in a fresh clone of the last commit. A COMMAND runs
# instead of them, in this checkout. FOLDER holds the system, a chroot that is made on first use
# from the Debian mirror in this machine's apt settings. This needs root, and about 5 GB.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/common.sh"

if (($# == 0 || $(id -u) != 0)); then
    echo "usage, as root: scripts/debian13.sh FOLDER [COMMAND...]" >&2
    exit 2
fi
system=$(realpath -m "$1")

debian_mirror() {
    # shellcheck disable=SC2016 # the variable is apt's
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

make_system() {
    local mirror
    if [[ -n $(ls -A "$system" 2>/dev/null) ]]; then
        echo "error: $system holds something else, or half a system: name an empty folder" >&2
        return 2
    fi
    install_packages chroot
    mirror=$(debian_mirror)
    if [[ -z $mirror ]]; then
        echo "error: apt knows no Debian mirror: add one, and run apt-get update" >&2
        return 2
    fi
    debootstrap --variant=minbase --include=ca-certificates trixie "$system" "$mirror" >&2
    cp /etc/hosts "$system/etc/hosts"
    touch "$system/.complete"
}

# inside FOLDER COMMAND...: runs in the system, which sees the folder under the same path. The
# mounts are in a namespace of their own, so they end with the command.
inside() {
    mkdir -p "$system$1"
    # shellcheck disable=SC2016 # the inner shell expands these
    unshare --mount bash -ec '
        for shared in /dev /proc /sys "$2"; do mount --rbind "$shared" "$1$shared"; done
        exec chroot "$1" env --chdir="$2" LC_ALL=C.UTF-8 "${@:3}"' - "$system" "$@"
}

[[ -e $system/.complete ]] || make_system
if (($# > 1)); then
    inside "$root" "${@:2}"
    exit
fi
clone=$(mktemp -d)
trap 'rm -rf "$clone"' EXIT
git clone --quiet "$root" "$clone"
inside "$clone" scripts/run.sh --problem cylinder
inside "$clone" scripts/test.sh
