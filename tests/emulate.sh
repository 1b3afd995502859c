#!/usr/bin/env bash
# Tests a kernel set that this processor lacks, on x86-64 Debian, with compiler warnings as errors.
#
#   tests/emulate.sh gfni [pytest options]    takes one instruction from SIMDe; needs AVX-512F and BW
#   tests/emulate.sh neon [pytest options]    cross-compiles, and runs Debian's arm64 Python under QEMU
#
# Debian packages:  cmake ninja-build python3-venv
#   for gfni:       g++ libsimde-dev python3-dev
#   for neon:       g++-aarch64-linux-gnu qemu-user
#
# It needs no root, and works in build/emulate/. Delete that folder to download everything afresh.
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1:-}" in
    gfni) export AGDECODE_KERNELS=avx512-gfni ;;
    neon) export AGDECODE_KERNELS=neon ;;
    *) echo "usage: $0 gfni|neon [pytest options]" >&2; exit 2 ;;
esac
work=$PWD/build/emulate/$1
host=$work/venv/bin/python
sysroot=$work/sysroot

# Downloads arm64 Python with a private APT state, so that the system gains no architecture.
unpack_sysroot() {
    mkdir -p "$work"/apt/{lists,archives}/partial
    cat > "$work/apt/config" <<END
APT { Architecture "arm64"; Sandbox::User "$(id -un)"; };
Dir { State "$work/apt"; State::status "/dev/null"; Cache "$work/apt"; };
#clear APT::Architectures;
#clear APT::Update;
END
    apt-get -qq -c "$work/apt/config" update
    apt-get -qq -c "$work/apt/config" install --download-only --no-install-recommends python3 libpython3-dev libstdc++6
    for deb in "$work"/apt/archives/*.deb; do dpkg-deb --extract "$deb" "$work/apt/unpacked"; done
    [ -e "$work/apt/unpacked/lib" ] || ln -s usr/lib "$work/apt/unpacked/lib"
    mv "$work/apt/unpacked" "$sysroot"
}

[ -x "$host" ] || /usr/bin/python3 -m venv "$work/venv"
"$host" -m pip install --quiet nanobind

if [ "$1" = gfni ]; then
    python=$host
    cmake_options=(-DAGDECODE_EMULATE_GFNI=ON)
    pip_options=()
else
    [ -d "$sysroot" ] || unpack_sysroot
    python=$work/python
    printf '#!/usr/bin/env bash\nexec qemu-aarch64 -cpu cortex-a72 -L %q %q "$@"\n' "$sysroot" "$sysroot/usr/bin/python3" > "$python"
    chmod +x "$python"
    cmake_options=(-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ "-DCMAKE_CXX_FLAGS=-idirafter '$sysroot/usr/include'")
    pip_options=(--platform manylinux2014_aarch64)
    for glibc in {17..36}; do pip_options+=(--platform "manylinux_2_${glibc}_aarch64"); done
fi

if ! cmp -s pyproject.toml "$work/packages/pyproject.toml"; then
    rm -rf "$work/packages"
    "$host" -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
        < pyproject.toml > "$work/requirements.txt"
    "$host" -m pip install --quiet --only-binary :all: --target "$work/packages" "${pip_options[@]}" \
        --requirement "$work/requirements.txt" hypothesis pytest
    cp pyproject.toml "$work/packages"
fi

cmake -S agdecode/_kernels -B "$work/cmake" -G Ninja -DCMAKE_BUILD_TYPE=Release -DAGDECODE_WERROR=ON \
    -DPython_EXECUTABLE="$python" -Dnanobind_DIR="$("$host" -m nanobind --cmake_dir)" "${cmake_options[@]}"
cmake --build "$work/cmake"

# The tests run on a copy, which keeps this build out of the source tree.
rm -rf "$work/tree"
mkdir "$work/tree"
cp -r agdecode configs tests pyproject.toml "$work/tree"
cmake --install "$work/cmake" --prefix "$work/tree"
cd "$work/tree"
export PYTHONPATH=$work/packages

# The first command fails if the set is missing, and the second if no conformance test names it.
"$python" -c 'from agdecode._kernels import chosen_kernel_set; print("Kernel set:", chosen_kernel_set())'
"$python" -m pytest "${@:2}" tests/algebra/test_conformance.py -k "$AGDECODE_KERNELS"
"$python" -m pytest "${@:2}" tests/algebra/test_fast_products.py tests/algebra/test_matrix_batches.py
