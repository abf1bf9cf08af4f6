#!/bin/sh
# Prints the C source of the table in assets.h, for the files named, which come sorted.
set -eu
echo '#include "assets/assets.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/\([0-9][0-9]*\)/\1,/g'
    echo '0};'
    index=$((index + 1))
done
echo 'const Asset assets[] = {'
index=0
for file in "$@"; do
    echo "{\"${file#assets/}\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo '};'
echo "const size_t asset_count = $index;"
