|| REPEAT: some arithmetic, and a report on it.
integer calls__ << 0;
float rate__ << 1.5;

def divisor__(integer a, b): integer {
    while a <> b loop {
        if a > b then {
            a << a - b;
        } else {
            b << b - a;
        }
    }
    calls__ << calls__ + 1;
    return a;
}

def interest__(float capital | integer years | out float gain): boolean {
    float total << capital;
    for year << 1 to 30 loop {
        if year <= years then {
            total << total + total * rate__ / 100;
        }
    }
    gain << total - capital;
    return gain > 0 and years < 30;
}

def report__(string name): void {
    float gain;
    integer years << divisor__(84, 36);
    if interest__(1000.0, years, gain) then {
        (name & " gains ", gain) -->!;
    }
}
|| END

start: def main(): void {
    (1) -->!;
}
