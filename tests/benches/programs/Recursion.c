// Stresses calls and returns. The twin of Recursion.java.

#include <stdio.h>

static int fibonacci(int n) {
    if (n < 2) return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

static int takeuchi(int x, int y, int z) {
    if (y < x)
        return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
    return z;
}

static int choose(int n, int k) {
    if (0 < k && k < n) return choose(n - 1, k - 1) + choose(n - 1, k);
    return 1;
}

int main(void) {
    printf("%d\n", fibonacci(37));
    printf("%d\n", takeuchi(27, 18, 9));
    printf("%d\n", choose(26, 12));
    return 0;
}
