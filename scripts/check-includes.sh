#!/bin/sh
# Checks that calls between the folders of src run one way. A folder may include its own headers,
# and those of the folders that its row names. A row may name only rows above it.
set -eu
cd "$(dirname "$0")/.."

core='base noise drainage program plan recipe world field'
table="
base
noise     base
drainage  base noise
program   base noise drainage
plan      base noise drainage program
recipe    base noise drainage program plan
world     base noise drainage program plan recipe
field     base noise drainage program plan recipe world
viewer    base
bindings  base
style     $core
encode    $core
archive   $core style encode
request   $core style encode archive
describe  $core style encode archive request
render    $core style encode archive request describe
server    $core style encode archive request describe render viewer
cli       $core style encode archive request describe render viewer server
"

# shellcheck disable=SC2016 # The dollars are awk's.
find src -name node_modules -prune -o -name '*.[ch]' -exec env table="$table" awk '
    function fail(message) {
        print message
        failed = 1
    }
    BEGIN {
        rows = split(ENVIRON["table"], row, "\n")
        for (r = 1; r <= rows; r++) {
            count = split(row[r], name, " ")
            for (n = 2; n <= count; n++)
                if (!(name[n] in known))
                    fail("the row of " name[1] " names " name[n] ", which is not above it")
            for (n = 1; n <= count; n++)
                allowed[name[1], name[n]]
            known[name[1]]
        }
    }
    FNR == 1 {
        split(FILENAME, path, "/")
        if (!(path[2] in known))
            fail(FILENAME ": its folder has no row in scripts/check-includes.sh")
    }
    /^ *# *include *"[^"]*\// {
        split($0, part, /["\/]/)
        if (!((path[2], part[2]) in allowed))
            fail(FILENAME ":" FNR ": " path[2] " may not include " part[2])
    }
    END { exit failed }
' {} + >&2
