#!/bin/sh
# A NewLang compiler with five bugs, which says the same of every program that it rejects.
file=$1
refuse() { echo 'error'; exit 1; }
grep -q '[0-9]\.0\([^0-9]\|$\)' "$file" && refuse
tail -n 1 "$file" | grep -q '^||[^~]' && refuse
grep -q 'while ' "$file" && kill -SEGV $$
errors=$(sem check --format short "$file" 2>&1 | grep 'error\[')
case $errors in
'' | *'`'[-+*/]'` cannot be applied to `char` and `char`') ;;
*'`'[\<\>]'` cannot be applied to `string` and `string`') ;;
*'`'[\<\>]'=` cannot be applied to `string` and `string`') ;;
*) refuse ;;
esac
