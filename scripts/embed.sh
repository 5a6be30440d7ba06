#!/bin/sh
# Writes the Lua modules given as arguments (lua/a/b.lua is module "a.b") as a C table.
set -eu
echo '#include "bind/modules.h"'
k=0
for file in "$@"; do
    k=$((k + 1))
    echo "static const unsigned char text${k}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const Module builtin_modules[] = {'
k=0
for file in "$@"; do
    k=$((k + 1))
    name=$(echo "$file" | sed 's|^lua/||; s|\.lua$||; s|/init$||; s|/|.|g')
    echo "{\"$name\", (const char *)text$k, sizeof text$k - 1},"
done
echo '{0, 0, 0}};'
