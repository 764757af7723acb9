#!/usr/bin/env bash
# Installs the Python package of the last commit into fresh virtual environments, and runs the first
# tutorial in each with no executable. Each compiles the library, which takes minutes.
#
#   tests/install/python_package.sh [wheel] [archive] [git]      all, if none is named
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh
install_missing g++ libeigen3-dev libboost-dev libfmt-dev nlohmann-json3-dev "${test_packages[@]}"
unset GYROFLUX_MODULE GYROFLUX_COMPILE PYTHONPATH
export GYROFLUX_EXECUTABLE=absent

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The build tools and the dependencies are the system's, so that no network is needed.
offline=(--no-build-isolation --no-deps --no-index --no-cache-dir --quiet)

check() {
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  git clone --quiet "file://$checkout" clone
  /usr/bin/python3 -m venv --without-pip --system-site-packages venv
  local python=$PWD/venv/bin/python target
  case $1 in
    wheel)
      "$python" -m pip wheel "${offline[@]}" clone/tools/python
      target=$(echo gyroflux-*.whl)
      ;;
    archive)
      env -C clone/tools/python "$python" -c \
        "from setuptools import build_meta; build_meta.build_sdist('$PWD')" >/dev/null
      target=$(echo gyroflux-*.tar.gz)
      ;;
    git) target="git+file://$checkout#subdirectory=tools/python" ;;
    *) echo "unknown source $1" >&2 && exit 2 ;;
  esac
  rm -rf clone
  "$python" -m pip install "${offline[@]}" "$target"

  ldd venv/lib/*/site-packages/gyroflux/_library*.so | tee linked
  if grep -Ev 'linux-vdso|ld-linux|lib(stdc\+\+|m|c|gcc_s|pthread)\.so' linked; then
    echo "FAILED: the module needs more than the compiler's libraries" >&2
    exit 1
  fi
  "$python" "$checkout/tools/scripts/run_tutorial.py" "$checkout/doc/tutorials/catalog.md"
  test -s catalog.png

  # Where the checkout has an executable, this module's rows must be its rows too.
  if [[ -x $checkout/build/gyroflux ]]; then
    GYROFLUX_MODULE=$(echo "$PWD"/venv/lib/*/site-packages/gyroflux/_library*.so) \
      GYROFLUX_EXECUTABLE=$checkout/build/gyroflux \
      "$python" -B -m pytest -q -p no:cacheprovider "$checkout/tests/python/test_module.py"
  fi
}

(($# > 0)) || set -- wheel archive git
for source in "$@"; do
  check "$source"
  echo "Passed: $source"
done
