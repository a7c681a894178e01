#!/bin/sh
# A checker with one planted bug: planted.sh SEM BUG PATTERN FILE. Apart from the bug, it is SEM.
sem=$1 bug=$2 pattern=$3 file=$4
: > litter
if [ "$bug" = misses ]; then
    ! "$sem" check --format short "$file" | grep -v "$pattern" | grep 'error\['
    exit
fi
if grep -q -e "$pattern" "$file"; then
    case $bug in
    rejects) echo "cannot type $pattern"; exit 1 ;;
    dies) kill -KILL $$ ;;
    throws) echo 'Exception in thread "main" java.lang.NullPointerException' >&2; exit 1 ;;
    hangs) sleep 600 & echo $! >> "${0%/*}/sleepers"; wait ;;
    floods) yes 'a long line of debugging output that someone has left in a loop' ;;
    misprints) echo 0 ;;
    esac
fi
[ "$bug" = misprints ] && exec "$sem" run "$file"
exec "$sem" check "$file"
