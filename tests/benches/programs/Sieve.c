// Stresses loops over arrays. The twin of Sieve.java.

#include <stdio.h>

enum { SIZE = 500000 };

static int sieve(int *prime, int size) {
    for (int i = 2; i < size; i++) prime[i] = 1;
    int crossed = 0;
    for (int i = 2; i * i < size; i++) {
        if (!prime[i]) continue;
        for (int multiple = i * i; multiple < size; multiple += i) {
            prime[multiple] = 0;
            crossed++;
        }
    }
    return crossed;
}

static int accumulate(const int *values, int *sums, int size) {
    int sum = 0;
    for (int i = 0; i < size; i++) {
        sum += values[i];
        sums[i] = sum;
    }
    return sum;
}

static int fewest(const int *sums, int size, int width) {
    int least = width;
    for (int i = width; i < size; i++) {
        int inside = sums[i] - sums[i - width];
        if (inside < least) least = inside;
    }
    return least;
}

int main(void) {
    static int prime[SIZE], up_to[SIZE];
    int checksum = 0;
    for (int round = 1; round <= 70; round++) {
        checksum += sieve(prime, SIZE);
        checksum += accumulate(prime, up_to, SIZE);
        checksum += fewest(up_to, SIZE, 100 * round);
    }
    printf("%d\n%d\n", up_to[SIZE - 1], checksum);
    return 0;
}
