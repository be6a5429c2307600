#!/bin/bash
# Gradescope runs this once, as root, to build the image: it installs the compilers, fits the
# heapvet in this folder to the system, and tries it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
libexec=$PWD/heapvet/libexec/heapvet

install_missing() {
  local package missing=()
  for package; do
    [[ $(dpkg-query -Wf '${Status}' "$package" 2>/dev/null) == *' installed' ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# The one that the instructor tried, where this system offers it; else its newest.
chosen_clang() {
  local offered
  offered=$(apt-cache search --names-only '^clang-[0-9]+$' | grep -oE '^clang-[0-9]+' | cut -d- -f2)
  grep -xFf clang-version <<<"$offered" || sort -n <<<"$offered" | tail -n 1
}

# A program built on a newer system runs on the libraries that it came with, loader and all. On any
# other, the system's own come first, as the submissions are compiled against them.
fit_libraries() {
  local built_on here known library program loader=()
  built_on=$(<"$libexec/lib/glibc-version")
  here=$(getconf GNU_LIBC_VERSION | cut -d' ' -f2)
  if dpkg --compare-versions "$here" ge "$built_on"; then
    known=$(/sbin/ldconfig -p | grep -F x86-64)
    for library in "$libexec"/lib/*.so*; do
      if [[ $known == *$'\t'"${library##*/} ("* ]]; then rm -f "$library"; fi
    done
    compgen -G "$libexec/lib/*.so*" >/dev/null || return 0
  else
    loader=(--set-interpreter "$libexec/lib/ld-linux-x86-64.so.2")
  fi
  install_missing patchelf
  for program in heapvet/bin/heapvet "$libexec"/*; do
    if [[ ! -f $program ]]; then continue; fi
    case $(patchelf --print-interpreter "$program" 2>/dev/null) in
      *x86-64*) patchelf "${loader[@]}" --force-rpath --set-rpath "$libexec/lib" "$program" ;;
      */ld-linux.so.2)
        if ((${#loader[@]} == 0)); then continue; fi
        patchelf --set-interpreter "$libexec/lib32/ld-linux.so.2" \
          --force-rpath --set-rpath "$libexec/lib32" "$program"
        ;;
    esac
  done
}

# An allocator that never gives memory must be built, run and failed: exit status 1.
try_it() {
  local trial status=0
  trial=$(mktemp -d)
  printf '%s\n' '#include <stddef.h>' 'void *malloc(size_t size) { return NULL; }' \
    'void free(void *pointer) {}' >"$trial/trial.c"
  heapvet/bin/heapvet check "$trial/trial.c" --lab libc --budget 1000 --out "$trial" \
    >"$trial/report" || status=$?
  if ((status != 1)); then cat "$trial/report" >&2; fi
  rm -r "$trial"
  ((status == 1))
}

if ! compgen -G '/var/lib/apt/lists/*Packages*' >/dev/null; then apt-get update -qq; fi
clang=$(chosen_clang)
install_missing "clang-$clang" "lld-$clang" libdw-dev g++ g++-multilib qemu-user
chmod -R a+rX .
chmod a+x heapvet/bin/heapvet
find "$libexec" -type f \( -name 'ld-linux*' -o ! -name '*.*' \) -exec chmod a+x {} +
fit_libraries
try_it
echo "heapvet is ready."
