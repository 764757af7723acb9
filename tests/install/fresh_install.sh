#!/usr/bin/env bash
# Checks the last commit as a new user meets it. Apart from the quick suite, since it builds twice
# and changes the system: it needs root on Debian or Ubuntu, and installs and removes the package.
#
#   tests/install/fresh_install.sh [root] [user]      both, if neither is named
#
#   root  In a fresh clone: the quick start twice, then the .deb, used outside the checkout.
#   user  In another, as `nobody`, with a sudo that fails: the quick start and the tests.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh
unset GYROFLUX_BUILD_DIR GYROFLUX_NO_APT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

is_root || fail "this needs root, to change user and to install the package"
(($# > 0)) || set -- root user

checkout=$PWD
scratch=$(mktemp -d /tmp/gyroflux-install.XXXXXX)
chmod 755 "$scratch"
package_is_ours=false
clean_up() {
  if $package_is_ours; then dpkg --purge gyroflux; fi
  rm -rf "$scratch"
}
trap clean_up EXIT

# Reads the quick start's table: six rows, each within the paper's known offset.
expect_paper_fluxes() {
  awk '{ print } /%$/ { rows++; if ($NF + 0 > 1.4 || $NF + 0 < -1.4) wrong = 1 }
       END { exit (wrong || rows != 6) }' || fail "the fluxes are not the paper's"
}

check_root() {
  if dpkg -s gyroflux &>/dev/null; then fail "the package gyroflux is installed already"; fi
  local clone=$scratch/root
  git clone --quiet "file://$checkout" "$clone"
  "$clone/tools/quickstart.sh" | expect_paper_fluxes
  "$clone/tools/quickstart.sh" | expect_paper_fluxes
  [[ -z $(git -C "$clone" status --porcelain) ]] || fail "the quick start dirtied the checkout"

  install_missing dpkg-dev file
  (cd "$clone/build" && cpack -B "$scratch/package")
  rm -rf "$clone"
  package_is_ours=true
  dpkg --install "$scratch"/package/gyroflux_*.deb
  local depends library
  depends=$(dpkg-query -W -f '${Depends}' gyroflux)
  for library in openmpi-bin libpetsc-real libhdf5-openmpi libyaml-cpp libfmt; do
    [[ $depends == *$library* ]] || fail "the package does not depend on $library"
  done
  [[ $depends != *-dev* ]] || fail "the package depends on development files: $depends"

  mkdir "$scratch/elsewhere"
  (
    cd "$scratch/elsewhere"
    mpirun --allow-run-as-root --oversubscribe -n 2 \
      /usr/bin/gyroflux run /usr/share/gyroflux/parfiles/quickstart.yaml --format csv
  ) | awk -f tools/scripts/beside_paper.awk tests/data/paper_fluxes.csv - | expect_paper_fluxes
}

check_user() {
  install_missing "${build_packages[@]}" "${test_packages[@]}"
  local home=$scratch/user
  mkdir -p "$home/bin"
  printf '#!/bin/sh\ntouch "%s/asked_for_root"\nexit 1\n' "$home" >"$home/bin/sudo"
  chmod +x "$home/bin/sudo"
  git clone --quiet --bare "file://$checkout" "$home/origin.git"
  chown -R nobody "$home"
  local as_user=(runuser -u nobody -- env -i -C "$home" HOME="$home" PATH="$home/bin:/usr/bin:/bin")

  "${as_user[@]}" git clone --quiet "file://$home/origin.git" "$home/gyroflux"
  "${as_user[@]}" gyroflux/tools/quickstart.sh | expect_paper_fluxes
  "${as_user[@]}" gyroflux/tools/test.sh
  [[ ! -e $home/asked_for_root ]] || fail "a script called sudo though nothing was missing"
}

for check in "$@"; do
  "check_$check"
  echo "Passed: $check"
done
