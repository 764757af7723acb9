# shellcheck shell=bash disable=SC2034
# What the set-up scripts and CI share. Source it from the top of the checkout.

build_dir=${GYROFLUX_BUILD_DIR:-build}
# Capped, because a compiler job can take 1 GB and login nodes are shared.
cores=$(env -u OMP_NUM_THREADS nproc)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores < 8 ? cores : 8))}

build_packages=(
  g++ cmake ninja-build pkg-config libopenmpi-dev openmpi-bin libpetsc-real-dev
  libhdf5-openmpi-dev libeigen3-dev libboost-dev libyaml-cpp-dev libfmt-dev nlohmann-json3-dev
  libcli11-dev zlib1g-dev
)
test_packages=(
  git libgtest-dev python3 python3-pytest python3-h5py python3-numpy python3-matplotlib python3-pip
  python3-setuptools python3-wheel python3-venv python3-dev pybind11-dev
)
site_packages=(mkdocs mkdocs-material mkdocstrings mkdocstrings-python-handlers black libjs-katex
  doxygen)
lint_packages=(clang-format clang-tidy flake8 mypy shellcheck)
host_packages=(iproute2 nftables)
sanitizer_packages=(clang libclang-rt-dev)

is_root() { [[ $(id -u) -eq 0 ]]; }

# Installs those of its arguments that are missing, and asks for nothing if none is.
install_missing() {
  if [[ -n ${GYROFLUX_NO_APT:-} ]] || ! command -v apt-get >/dev/null; then
    echo "Not using apt: the libraries of doc/installation.md must be there already." >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  if ! is_root; then
    if ! command -v sudo >/dev/null || ! sudo true; then
      echo "That needs root. Have an administrator run: apt-get install ${missing[*]}" >&2
      echo "If the libraries are installed some other way, set GYROFLUX_NO_APT=1." >&2
      return 1
    fi
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, though it may hold nothing that is needed here.
  "${apt[@]}" update -qq >&2 || echo "apt-get update failed; trying with the lists at hand." >&2
  "${apt[@]}" install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Its arguments go to CMake. A build folder that exists keeps its generator and its settings.
configure() {
  local generator=()
  if [[ ! -f $build_dir/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S . -B "$build_dir" --log-level=WARNING "${generator[@]}" "$@"
}
