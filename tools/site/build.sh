#!/usr/bin/env bash
# Installs what is missing, and builds the manual as a site in build/site. It compiles nothing.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh

install_missing "${site_packages[@]}"
site=$(realpath -m "$build_dir/site")
PYTHONDONTWRITEBYTECODE=1 mkdocs build --config-file tools/site/mkdocs.yml --site-dir "$site"
echo "To read it at http://127.0.0.1:8000: python3 -m http.server --bind 127.0.0.1 -d $site"
