# The Debian packages that each script needs, and a function that installs those that are missing. Source this file.

build_packages=(g++ make cmake libboost-dev libgmp-dev libcli11-dev nlohmann-json3-dev libfmt-dev coinor-libclp-dev
    libtbb-dev zlib1g-dev liblzma-dev)
python_packages=(pybind11-dev) # and python3-dev, unless the interpreter has headers of its own
test_packages=(doctest-dev python3-dev "${python_packages[@]}" libopenmpi-dev openmpi-bin xz-utils locales
    libcalcium-dev libflint-arb-dev libflint-dev chromium firefox-esr)
lint_packages=(clang-format clang-tidy flake8 mypy eslint)
sanitizer_packages=(clang libclang-rt-dev)

# Sets `installed_something` if it did. It writes only to standard error, and reads nothing.
require_packages() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local package present missing=() as_root=()
    present=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$present" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Missing packages. As root, run: apt-get install ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || true # the lists at hand may do
    if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" </dev/null >&2; then
        echo "Could not install: ${missing[*]}" >&2
        exit 2
    fi
    installed_something=1
}

# The cores that this process may run on. The two variables are meant for other programs, but nproc would obey them.
usable_cores() { env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc; }
