# shellcheck shell=bash
# Shared by the scripts: installing what is missing, and building. All of it speaks on standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)

has_command() { type -P "$1" >/dev/null; }

has_header() {
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ - >/dev/null 2>&1
}

# Whether the machine has what a Debian package gives, however it got there.
has_package() {
  case $1 in
    g++) has_command "${CXX:-c++}" ;;
    ninja-build) has_command ninja ;;
    libcadical-dev) has_header cadical.hpp ;;
    minisat) has_header minisat/core/Solver.h ;;
    zlib1g-dev) has_header zlib.h ;;
    tao-pegtl-dev) has_header tao/pegtl.hpp ;;
    libfmt-dev) has_header fmt/core.h ;;
    robin-map-dev) has_header tsl/robin_map.h ;;
    nlohmann-json3-dev) has_header nlohmann/json.hpp ;;
    catch2) has_header catch2/catch.hpp || has_header catch2/catch_all.hpp ;;
    coq) has_command coqc ;;
    dpkg-dev) has_command dpkg-source ;;
    neovim) has_command nvim ;;
    ocaml) has_command ocamlopt ;;
    mypy | flake8) "$1" --version >/dev/null 2>&1 ;;
    *) has_command "$1" ;;
  esac
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs Debian packages. Where it cannot, it names them and exits.
install_packages() {
  if ! has_command apt-get || { ((EUID != 0)) && ! has_command sudo; }; then
    echo "Please install these first (Debian's names): $*" >&2
    exit 2
  fi
  echo "Installing with apt-get: $*" >&2
  as_root apt-get update -qq >&2 || exit 2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2 || exit 2
}

need() {
  local package missing=()
  for package in "$@"; do
    has_package "$package" || missing+=("$package")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

need_to_build() {
  need g++ cmake ninja-build libcadical-dev minisat zlib1g-dev tao-pegtl-dev libfmt-dev robin-map-dev \
    nlohmann-json3-dev catch2
}

# usage: build FOLDER TARGET [CMAKE OPTION...]. Exits with 2 on failure, since 1 means an attack. JOBS limits
# how many compilers run at once.
build() {
  local folder=$root/$1 target=$2 generator=()
  shift 2
  need_to_build
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  if (($# > 0)) || [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
    cmake -S "$root" -B "$folder" --log-level=WARNING "${generator[@]}" "$@" >&2 || exit 2
  fi
  cmake --build "$folder" --target "$target" --parallel "${JOBS:-$cores}" >&2 || exit 2
}
