#!/usr/bin/env bash
# Gradescope runs this once, to build the image. sheetlp itself is in the zip; this adds what it needs.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)
[ -f "$source/requirements.txt" ] || source=/autograder/source

export DEBIAN_FRONTEND=noninteractive
apt-get update
apt-get install -y python3 python3-venv
python=python3
if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    apt-get install -y python3.11 python3.11-venv
    python=python3.11
fi
"$python" -m venv "$source/../venv"
"$source/../venv/bin/pip" install -r "$source/requirements.txt"

# To accept .ods and .xls files too, take the # from the next line.
# apt-get install -y --no-install-recommends libreoffice-calc
