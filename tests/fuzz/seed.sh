#!/bin/sh
# Fills tests/fuzz/corpus/ from the repository's own schemas, mappings and test files.
# EXPRESSC names an expressc to use instead of building one.
set -eu
cd "$(dirname "$0")/../.."

expressc() { ${EXPRESSC:-cargo run --quiet -p express-cli --} "$@"; }
seed_name() { echo "tests/fuzz/corpus/$1/$(echo "$2" | tr / -)"; }
copy() {
    target=$1
    shift
    mkdir -p "tests/fuzz/corpus/$target"
    git ls-files "$@" | while read -r file; do cp "$file" "$(seed_name "$target" "$file")"; done
}

copy express '*.exp' '*.annex'
copy part21 '*.stp'
copy mapping '*.mapping'

mkdir -p tests/fuzz/corpus/json
git ls-files 'runtime/*.stp' | while read -r file; do
    expressc convert --schema tests/fuzz/shop.exp "$file" -o "$(seed_name json "$file").json" 2>/dev/null
done
git ls-files 'mapping/*.stp' | while read -r file; do
    expressc convert -I schemas -I tests/schemas -I mapping/tests/notation "$file" \
        -o "$(seed_name json "$file").json" 2>/dev/null
done

# A dictionary lets the fuzzer insert whole keywords and names.
for target in express part21 json mapping; do
    cat "tests/fuzz/corpus/$target"/*.* | LC_ALL=C grep -aoE '[A-Z][A-Z_]{1,40}' | sort -u |
        sed 's/.*/"&"/' >"tests/fuzz/corpus/$target.dict"
done
