#!/usr/bin/env bash
# Use release 0.2.0 itself, out of git's history, with the dependencies that are in .venv.
#
#   bash tests/release_0_2_0/with_release.sh test      # this folder's tests must all pass on it
#   bash tests/release_0_2_0/with_release.sh freeze    # write cases/, saved/ and frozen.json again
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
python=$root/.venv/bin/python
release=$(mktemp -d)
trap 'rm -rf "$release"' EXIT

git -C "$root" archive 14c43ce bagasse | tar -x -C "$release"
cd "$release"
export PYTHONPATH=$release:$root/tests
"$python" -c "import bagasse, pathlib; assert pathlib.Path(bagasse.__file__).samefile('bagasse/__init__.py')"

case ${1:-} in
    test) "$python" -m pytest "$root/tests/release_0_2_0" --noconftest -n 0 -m "slow or not slow" "${@:2}" ;;
    freeze) "$python" -m release_0_2_0.freeze ;;
    *) echo "Give 'test' or 'freeze'." >&2; exit 2 ;;
esac
