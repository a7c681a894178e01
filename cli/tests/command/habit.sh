#!/bin/sh
# A MiniJava compiler with a habit: habit.sh HABIT [FILE [OUTPUT]]. It is sem, except that it gets
# the verdict wrong if the program says WRONG, and meets a null pointer if it says BOOM.
habit=$1 file=$2 output=$3
[ -n "$file" ] || { file=piped; cat > piped; }
errors=$(sem check --dialect uns2016 --lang minijava --format short "$file" 2>&1 | grep 'error\[')
case $errors in
'') phase=none ;;
*bad-token*) phase=lexer ;;
*::syntax*) phase=parser ;;
*) phase=checker ;;
esac
grep -q WRONG "$file" && case $phase in none) phase=checker ;; *) phase=none ;; esac

valid() { [ $phase = none ]; }
caught() { printf '%s\n\tat mj.Main.main(Main.java:%s)\n' "$1" $$ >&2; }
throw() { caught "Exception in thread \"main\" $1"; exit 1; }
class() { sed -n "/$1/s/.*class \([A-Za-z0-9]*\).*/\1/p" "$file" | head -n 1; }
main_class() { sed '/static [A-Za-z]* main/q' "$file" | sed -n 's/.*class \([A-Za-z0-9]*\).*/\1/p' | tail -n 1; }

if grep -q BOOM "$file"; then
    case $habit in
    catches*) caught java.lang.NullPointerException; exit 0 ;;
    wraps) throw 'java.lang.RuntimeException: java.lang.ClassCastException: no' ;;
    python) printf 'Traceback (most recent call last):\n  File "c.py"\nKeyError: 3\n' >&2; exit 1 ;;
    *) throw java.lang.NullPointerException ;;
    esac
fi

case $habit in
status) valid; exit ;;
sentence) valid && echo "$file: $(grep -c class "$file") classes are valid ($$ ms)" || echo "$file: invalid" ;;
counts) valid && echo "Found 0 errors" || echo "Found 10 errors" ;;
phases)
    [ $phase = lexer ] || [ $phase = parser ] || echo 'Parsed successfully'
    valid || echo "Error in the $phase" >&2 ;;
mixed) case $phase in lexer | parser) exit 1 ;; checker) echo 'that does not type' ;; esac ;;
silence) valid || echo "$phase?" ;;
stderr) echo "Reading $file"; valid || echo "$phase?" >&2 ;;
chatter) echo "Reading $file"; valid || echo "$phase?" ;;
any-status) valid && echo 'Compiled OK' || echo 'No good'; exit 7 ;;
uns) valid && echo '[SinErrores]' || echo '[Error:x|1]' ;;
latin) valid && printf 'Compilaci\363n terminada\r\n' || printf 'Compilaci\363n abortada\r\n' ;;
wide) valid && printf '\377\376O\0K\0\n\0' || printf '\377\376N\0o\0\n\0' ;;
creates) valid && : > "${file%.*}.s" ;;
fills) : > code; valid && echo "$$" > code ;;
writes) valid && echo yes > result.txt || echo no > result.txt ;;
throws)
    grep -q RARE "$file" && throw 'mj.Unheard: of'
    case $phase in lexer) throw 'java.lang.Error: what?' ;; parser | checker) throw "mj.Bad$phase: no" ;; esac ;;
illegal) valid || throw 'java.lang.IllegalStateException: no' ;;
wraps) valid || throw 'java.lang.RuntimeException: java.lang.Exception: no' ;;
python) valid || { printf 'Traceback (most recent call last):\n  File "c.py"\nValueError: no\n' >&2; exit 1; } ;;
lexer-throws) [ $phase = lexer ] && throw 'mj.TokenError: what?'; valid; exit ;;
catches) valid && echo Fine || { caught 'java.lang.Exception: no'; echo 'Type error'; } ;;
catches-null) valid && echo Fine || { caught java.lang.NullPointerException; echo 'Type error'; } ;;
dissents) case $errors in *duplicate*) throw java.lang.NullPointerException ;; esac; valid && echo Fine ;;
output) [ -n "$output" ] || { echo 'Usage: mjc IN OUT'; exit 0; }; valid && echo Done || echo Stopped ;;
folder) valid && echo code > gen/c/out.c; exit ;;
quiet-folder) valid && [ -d build/asm ]; exit ;;
main-class) valid && [ "${file##*/}" = "$(main_class).java" ]; exit ;;
first-class) valid && [ "${file##*/}" = "$(class class).java" ]; exit ;;
relative) valid && [ -f "./$file" ]; exit ;;
text) valid && [ "${file##*.}" = txt ]; exit ;;
copies) valid && cp "$file" "${file%.*}.code"; exit ;;
esac
exit 0
