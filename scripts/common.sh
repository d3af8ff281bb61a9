# shellcheck shell=bash
# What the other scripts share: the Debian packages, and the build. They source this file.
# It prints only to standard error, so that a script's standard output is its program's alone.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

declare -A packages=(
    [build]="gcc libc6-dev make cmake pkgconf libopenblas-dev liblapacke-dev libmetis-dev
             libgmsh-dev libhdf5-dev libopenmpi-dev openmpi-bin libmuparser-dev
             libjansson-dev libdeflate-dev libcairo2-dev fonts-dejavu-core libexpat1-dev
             liblz4-dev liblzma-dev"
    [test]="libcmocka-dev python3 python3-numpy python3-scipy python3-vtk9 python3-meshio
            python3-h5py python3-pil python3-gmsh python3-mpi4py g++ dpkg-dev file"
    [lint]="clang-format clang-tidy libomp-dev shellcheck flake8 mypy ninja-build"
    [benchmark]="python3-dolfinx python3-gmsh python3-numpy"
    [chroot]="debootstrap debian-archive-keyring"
)

# install_packages GROUP...: installs those of the groups' packages that are missing.
install_packages() {
    local group package installed missing=() wanted=() as_root=()
    for group in "$@"; do
        read -r -d '' -a wanted <<<"${wanted[*]} ${packages[$group]}" || true
    done
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. The equivalents of these are needed:" \
            "${wanted[*]}" >&2
        return
    fi
    installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "${wanted[@]}" 2>/dev/null) || true
    for package in "${wanted[@]}"; do
        grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing these Debian packages: ${missing[*]}" >&2
    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "error: that needs root, and there is no sudo. As root, run:" >&2
            echo "  apt-get update && apt-get install --no-remove --no-install-recommends" \
                "${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    # One unreachable source fails the update, though the others may have all that we need.
    "${as_root[@]}" apt-get update -qq >&2 || echo "warning: apt-get update failed; going on" >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y \
        --no-install-recommends --no-remove -o DPkg::Lock::Timeout=300 "${missing[@]}" \
        >&2 </dev/null || {
        echo "error: apt-get did not install them, and it is never allowed to remove a package." \
            "To see what stands in the way, run:" >&2
        echo "  apt-get install --simulate --no-install-recommends ${missing[*]}" >&2
        return 1
    }
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 1
    }
}

# configure FOLDER [CMAKE_OPTION...]: the folder is relative to the checkout.
configure() {
    quietly cmake -S "$root" -B "$root/$1" "${@:2}"
}

# build FOLDER TARGET...: configures the folder first if it has never been. Builds take turns.
build() {
    local folder=$root/$1
    if [[ ! -e $folder/Makefile && ! -e $folder/build.ninja ]]; then
        configure "$1"
    fi
    if [[ ! -x $folder/stokes_solve ]]; then
        echo "Building in $folder" >&2
    fi
    quietly flock "$folder" cmake --build "$folder" --parallel "$(cores)" --target "${@:2}"
}

cores() {
    OMP_NUM_THREADS='' nproc
}
