# Sourced by the scripts. It moves to the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
tools=$PWD/.tools
shared_library=libsnugpack.$([[ $OSTYPE == darwin* ]] && echo dylib || echo so)

has() { command -v "$1" >/dev/null; }

fail() {
    echo "error: $*" >&2
    exit 1
}

# `needs PART TOOL...` succeeds if every tool is there, and otherwise says that PART was skipped.
needs() {
    local tool
    for tool in "${@:2}"; do
        has "$tool" || { echo "skipped $1: $tool is missing"; return 1; }
    done
}

# Puts the tools of requirements.txt first on the PATH, and installs them if they are not current.
use_tools() {
    if ! cmp -s scripts/requirements.txt "$tools/venv/requirements.txt"; then
        python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
            fail "the tests need Python 3.11 or later"
        python3 -m venv "$tools/venv"
        "$tools/venv/bin/python" -m pip install --quiet --requirement scripts/requirements.txt
        cp scripts/requirements.txt "$tools/venv/"
    fi
    export PATH=$tools/venv/bin:$PATH CMAKE_GENERATOR=Ninja
}

# For the checks of packaging, which compile the crate many times and then solve small problems:
# no optimisation, and one folder in which the dependencies are compiled once.
use_quick_builds() {
    export CARGO_TARGET_DIR=$tools/target CARGO_PROFILE_RELEASE_OPT_LEVEL=0
    export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
}

# `run_parts "ALL PARTS" CHOSEN...` runs the function `part_NAME` for each, in a subshell.
run_parts() {
    local part start chosen=${*:2}
    for part in $chosen; do
        has "part_$part" || fail "no part is named $part: choose from $1"
    done
    for part in ${chosen:-$1}; do
        echo "==== $part"
        start=$SECONDS
        ("part_$part")
        echo "==== $part took $((SECONDS - start)) s"
    done
}
