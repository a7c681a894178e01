|| Stresses float arithmetic in loops: the area of the Mandelbrot set, and integrals by the
|| midpoint rule. Results are rounded so that 32-bit and 64-bit floats print the same.

|| The integer nearest to x, which is not negative. The language has no cast.
def nearest(float x): integer {
    integer n;
    while n + 0.5 < x loop { n << n + 1; }
    return n;
}

def stays(float re, im): boolean {
    float x, y;
    for turn << 1 to 200 loop {
        float xx << x * x, yy << y * y;
        if xx + yy > 4.0 then { return false; }
        y << 2.0 * x * y + im;
        x << xx - yy + re;
    }
    return true;
}

def area(integer cells): float {
    float side << 2.5 / cells;
    integer row, inside;
    while row < cells loop {
        integer column;
        while column < cells loop {
            if stays((column + 0.5) * side - 2.0, (row + 0.5) * side - 1.25) then {
                inside << inside + 1;
            }
            column << column + 1;
        }
        row << row + 1;
    }
    return inside * side * side;
}

|| The integral of k (k + 1) / (1 + k x)^2 from 0 to 1, which is exactly k.
def integral(float k | integer strips): float {
    float width << 1.0 / strips, sum;
    integer i;
    while i < strips loop {
        float d << 1.0 + k * (i + 0.5) * width;
        sum << sum + k * (k + 1.0) / (d * d);
        i << i + 1;
    }
    return sum * width;
}

start: def main(): void {
    integer total;
    ("area in hundredths ", nearest(100.0 * area(1100))) -->!;
    for k << 1 to 500 loop {
        total << total + nearest(integral(k, 60000));
    }
    ("sum of integrals ", total) -->!;
}
