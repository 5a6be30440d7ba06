#!/bin/sh
# Installs what the given groups (the first column below) need and the machine lacks. Silent when
# all is there. Without apt, or the right to use it, prints the command for this system and fails.
set -u
groups=" $* "

has() { command -v "$1" >/dev/null 2>&1; }
lib() { pkg-config --exists "$1" 2>/dev/null; }
lua_lib() { lib lua5.4 || lib lua-5.4 || lib lua54 || lib 'lua >= 5.4 lua < 5.5'; }
fuzzer() { echo 'int LLVMFuzzerTestOneInput;' | clang -fsanitize=fuzzer -xc - -o /dev/null 2>/dev/null; }
lua_module() {
    for lua in lua5.4 lua; do
        "$lua" -l "$1" -e 'assert(_VERSION == "Lua 5.4")' >/dev/null 2>&1 && return
    done
    return 1
}

# group | probe | apt | dnf | pacman | brew; rock:name comes from luarocks instead.
needs() {
    cat <<'TABLE'
run|has cc|build-essential|gcc|base-devel|gcc
run|has pkg-config|pkg-config|pkgconf-pkg-config|pkgconf|pkg-config
run|lua_lib|liblua5.4-dev|lua-devel|lua|lua@5.4
run|lib openblas|libopenblas-dev|openblas-devel|openblas|openblas
run|lib lapacke|liblapacke-dev|lapack-devel|lapacke|lapack
run|lib sleef|libsleef-dev|sleef-devel|sleef|sleef
run|lib fftw3|libfftw3-dev|fftw-devel|fftw|fftw
run|lib jansson|libjansson-dev|jansson-devel|jansson|jansson
run|lib libedit|libedit-dev|libedit-devel|libedit|libedit
run|has gnuplot|gnuplot-nox fonts-dejavu-core|gnuplot|gnuplot|gnuplot
test|lib cmocka|libcmocka-dev|libcmocka-devel|cmocka|cmocka
test|lua_module busted.core|lua5.4 lua-busted|rock:busted|busted|rock:busted
lint|has clang-format|clang-format|clang-tools-extra|clang|clang-format
lint|has clang-tidy|clang-tidy|clang-tools-extra|clang|llvm
lint|has luacheck|lua-check|rock:luacheck|luacheck|luacheck
mpi|lib ompi-c|libopenmpi-dev|openmpi-devel|openmpi|open-mpi
mpi|has mpirun|openmpi-bin|openmpi|openmpi|open-mpi
fuzz|has clang|clang|clang|clang|llvm
fuzz|fuzzer|libclang-rt-dev|compiler-rt|compiler-rt|llvm
install|has git|git|git|git|git
install|has luarocks|luarocks|luarocks|luarocks|luarocks
TABLE
}

if has apt-get; then column=3 install="apt-get install"
elif has dnf; then column=4 install="dnf install"
elif has pacman; then column=5 install="pacman -S --needed"
elif has brew; then column=6 install="brew install"
else column=3 install=
fi
if [ "$(id -u)" = 0 ] || [ $column = 6 ]; then sudo=; else sudo="sudo "; fi

# Sets $packages and $rocks. Without pkg-config no library can be seen, so all are named: the
# package manager passes over those that it has.
survey() {
    packages='' rocks=''
    for name in $(needs | while IFS= read -r row; do
        case $groups in *" ${row%%|*} "*) ;; *) continue ;; esac
        probe=${row#*|}
        ${probe%%|*} </dev/null || echo "$row" | cut -d'|' -f$column
    done); do
        case $name in rock:*) rocks="$rocks ${name#rock:}" name=luarocks ;; esac
        case "$packages " in *" $name "*) ;; *) packages="$packages $name" ;; esac
    done
}

by_hand() {
    if [ -z "$install" ]; then
        echo "gfun needs your system's versions of these Debian packages:$packages"
    else
        echo "gfun needs more packages. Install them with:"
        has apt-get && echo "  ${sudo}apt-get update"
        echo "  $sudo$install$packages"
        for rock in $rocks; do echo "  ${sudo}luarocks --lua-version 5.4 install $rock"; done
    fi >&2
    exit 1
}

survey
[ -n "$packages" ] || exit 0
has apt-get || by_hand
[ -z "$sudo" ] || sudo -n true 2>/dev/null || { has sudo && [ -t 0 ]; } || by_hand
echo "Installing with ${sudo}apt-get:$packages"
[ -z "$sudo" ] || sudo true || by_hand

# One unreachable source fails the update, and need not fail the installation.
${sudo}apt-get update -qq
# shellcheck disable=SC2086
${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages ||
    by_hand

survey
[ -z "$packages" ] || {
    echo "These are installed, but cannot be found (check PATH and PKG_CONFIG_PATH):$packages" >&2
    exit 1
}
