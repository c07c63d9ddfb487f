# shellcheck shell=bash
# Shared by utils/run, utils/test and the scripts in .ci. Prints only to standard error and never
# reads standard input, because both of the caller's streams may belong to rtmpi.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
build=$root/build

say() {
  echo "${0##*/}: $*" >&2
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the given Debian packages that are missing.
install_packages() {
  # On other systems CMake says what is missing.
  command -v apt-get >/dev/null || return 0
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID == 0)); then
    say "installing ${missing[*]}"
  elif command -v sudo >/dev/null; then
    say "installing ${missing[*]} with sudo"
  else
    say "there is no sudo; as root, run: apt-get update && apt-get install ${missing[*]}"
    return 1
  fi
  {
    # One unreachable source among many need not stop the installation.
    as_root apt-get update -qq || say "going on with the package lists at hand"
    as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --yes --no-install-recommends "${missing[@]}"
  } </dev/null >&2
}

# The oldest usable LLVM that is installed, which is the one CMake picks; else Debian 12's.
llvm_version() {
  local version
  for version in {14..30}; do
    if [[ -d /usr/lib/llvm-$version/lib/cmake/llvm ]]; then
      echo "$version"
      return
    fi
  done
  echo 14
}

# Installs what the build needs, and any further packages given.
install_for_build() {
  install_packages g++ cmake ninja-build "llvm-$(llvm_version)-dev" zlib1g-dev \
    antlr4 libantlr4-runtime-dev uuid-dev libpugixml-dev libyaml-dev libedit-dev python3 "$@"
}

install_for_tests() {
  install_for_build "llvm-$(llvm_version)-tools" make patch time libgtest-dev libgmock-dev "$@"
}

# The sanitized builds use the newest Clang and LLVM of Debian 12, and the plain build the oldest.
newest_llvm=19

install_sanitizers() {
  install_packages "clang-$newest_llvm" "libclang-rt-$newest_llvm-dev" "llvm-$newest_llvm-dev" \
    "llvm-$newest_llvm-tools" libzstd-dev
}

# shellcheck disable=SC2034 # for the scripts that source this one
with_clang=(-DCMAKE_C_COMPILER="clang-$newest_llvm" -DCMAKE_CXX_COMPILER="clang++-$newest_llvm"
  -DLLVM_DIR="/usr/lib/llvm-$newest_llvm/lib/cmake/llvm")

# Runs a command while no other script uses the build: both ends of a pipe may be utils/run.
with_build_locked() {
  mkdir -p "$build"
  (
    flock 9
    "$@" 9>&-
  ) 9>"$build/.lock" </dev/null >&2
}

is_configured() {
  [[ -f $build/build.ninja || -f $build/Makefile ]]
}

# Arguments go to CMake.
configure() {
  local generator=()
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S "$root" -B "$build" "${generator[@]}" -DCMAKE_BUILD_TYPE=Release "$@"
}

# Builds one target, silently if it is up to date.
build_target() {
  cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$1" |
    sed --unbuffered '/^ninja: no work to do/d; /Built target/d'
}
