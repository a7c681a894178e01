|| Stresses strings: joining short and long ones, writing numbers into them, and comparing them.

def backwards(integer n): string {
    string digits;
    while n > 0 loop {
        integer rest << n / 10;
        digits << digits & n - 10 * rest;
        n << rest;
    }
    return digits;
}

def palindromes(integer limit): integer {
    integer n << 1, count;
    while n <= limit loop {
        if backwards(n) = "" & n then { count << count + 1; }
        n << n + 1;
    }
    return count;
}

|| The numbers from low to high with commas between them, added one at a time.
def appended(integer low, high): string {
    string list << "" & low;
    while low < high loop {
        low << low + 1;
        list << list & "," & low;
    }
    return list;
}

|| The same list, made from its two halves.
def halved(integer low, high): string {
    integer middle << (low + high) / 2;
    if low = high then { return "" & low; }
    return halved(low, middle) & "," & halved(middle + 1, high);
}

start: def main(): void {
    integer equal;
    ("palindromes " & palindromes(1200000)) -->!;
    for first << 1 to 20000 loop {
        if appended(first, first + 99) = halved(first, first + 99) then { equal << equal + 1; }
    }
    ("equal lists " & equal) -->!;
    (backwards(1234560) & " " & halved(95, 105)) -->!;
}
