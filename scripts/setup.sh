#!/bin/sh
# Installs what the given groups (run, test, lint) need and the machine lacks. Silent when all is
# there. Without apt, or the right to use it, prints the command for this system and fails.
set -u

has() { command -v "$1" >/dev/null 2>&1; }
lib() { pkg-config --exists "$1" 2>/dev/null; }
lua_lib() { lib lua5.4 || lib lua-5.4 || lib lua54 || lib 'lua >= 5.4'; }
lua_module() { { has lua5.4 && lua5.4 -l "$1" -e '' || lua -l "$1" -e ''; } >/dev/null 2>&1; }

# group | probe | apt | dnf | pacman | brew
needs() {
    cat <<'TABLE'
run|has cc|build-essential|gcc|base-devel|gcc
run|has pkg-config|pkg-config|pkgconf-pkg-config|pkgconf|pkg-config
run|lua_lib|liblua5.4-dev|lua-devel|lua|lua@5.4
run|lib openblas|libopenblas-dev|openblas-devel|openblas|openblas
run|lib lapacke|liblapacke-dev|lapack-devel|lapacke|lapack
run|lib sleef|libsleef-dev|sleef-devel|sleef|sleef
run|lib fftw3|libfftw3-dev|fftw-devel|fftw|fftw
run|lib libedit|libedit-dev|libedit-devel|libedit|libedit
run|has gnuplot|gnuplot-nox fonts-dejavu-core|gnuplot|gnuplot|gnuplot
test|lib cmocka|libcmocka-dev|libcmocka-devel|cmocka|cmocka
test|lua_module busted.core|lua5.4 lua-busted|lua luarocks|lua busted|busted
lint|has clang-format|clang-format|clang-tools-extra|clang|clang-format
lint|has clang-tidy|clang-tidy|clang-tools-extra|clang|llvm
lint|has luacheck|lua-check|luarocks|luacheck|luacheck
TABLE
}

if has apt-get; then column=3 install="apt-get install"
elif has dnf; then column=4 install="dnf install"
elif has pacman; then column=5 install="pacman -S"
elif has brew; then column=6 install="brew install"
else column=3 install=
fi

missing=$(needs | while IFS= read -r row; do
    case " $* " in *" ${row%%|*} "*) ;; *) continue ;; esac
    probe=${row#*|}
    ${probe%%|*} </dev/null || printf ' %s' "$(echo "$row" | cut -d'|' -f$column)"
done)
[ -n "$missing" ] || exit 0

by_hand() {
    case $install in
    '') echo "gfun needs your system's versions of these Debian packages:$missing" ;;
    brew*) printf 'gfun needs more packages. Install them with:\n  %s\n' "$install$missing" ;;
    *) printf 'gfun needs more packages. Install them with:\n  sudo %s\n' "$install$missing" ;;
    esac >&2
    exit 1
}

has apt-get || by_hand
echo "Installing with apt:$missing"
if [ "$(id -u)" = 0 ]; then sudo=
elif has sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; then sudo=sudo
else by_hand
fi
$sudo apt-get update -qq
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing || by_hand
