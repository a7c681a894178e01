// Stresses nested loops and index arithmetic. The twin of Matrix.java.

#include <stdio.h>

enum { N = 300 };

static void pattern(int *m, int n, int step) {
    int entry = 0;
    for (int i = 0; i < n * n; i++) {
        entry += step;
        if (entry > 11) entry -= 23;
        m[i] = entry;
    }
}

static void multiply(const int *a, const int *b, int *c, int n) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
            c[i * n + j] = sum;
        }
    }
}

static int checksum(const int *m, int n) {
    int hash = 0;
    for (int i = 0; i < n * n; i++) hash = (2 * hash + m[i] + 50000) % 1000003;
    return hash;
}

int main(void) {
    static int a[N * N], b[N * N], product[N * N];
    for (int round = 1; round <= 4; round++) {
        pattern(a, N, round);
        pattern(b, N, round + 5);
        multiply(a, b, product, N);
        printf("%d\n", checksum(product, N));
    }
    return 0;
}
