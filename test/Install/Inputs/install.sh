# shellcheck shell=bash
# source install.sh CMAKE BUILD: installs into $prefix, and enters a folder outside the checkout.
# Both have a space in their paths.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix="$scratch/the prefix"
# Naming the component spares the install_manifest.txt of a real installation.
"$1" --install "$2" --prefix "$scratch/moved" --component Unspecified >/dev/null
mv "$scratch/moved" "$prefix"
PATH="$prefix/bin:$(dirname "$1"):$PATH"
mkdir "$scratch/my work"
cd "$scratch/my work" || exit
unset MAKEFLAGS MAKELEVEL

# Replaces the program as a package manager does: by one whose time stamp is old.
upgrade_rtmpi() {
  cp "$prefix/bin/rtmpi" "$prefix/bin/new"
  echo >>"$prefix/bin/new"
  touch -t 200101010000 "$prefix/bin/new"
  mv "$prefix/bin/new" "$prefix/bin/rtmpi"
}

# translates N COMMAND...: the build command succeeds, and runs exactly N translations.
translates() {
  local expected=$1
  shift
  "$@" >log 2>&1 || { cat log && return 1; }
  [[ $(grep -c 'Translating \|^rtmpi translate ' log) == "$expected" ]] || { cat log && return 1; }
  # Lets the file system's clock tick, so that the next change is newer than the outputs.
  touch built
  until touch now && [[ now -nt built ]]; do sleep 0.01; done
}
