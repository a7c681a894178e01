// Stresses loops over arrays: sieves the primes, counts them by prefix sums, and finds the
// window that holds the fewest, for windows of growing width.

class Sieve {
    public static void main(String[] args) {
        Primes primes;
        int[] prime;
        int[] upTo;
        int round;
        int checksum;
        primes = new Primes();
        prime = new int[500000];
        upTo = new int[500000];
        checksum = 0;
        round = 1;
        while (round < 71) {
            checksum = checksum + primes.sieve(prime);
            checksum = checksum + primes.accumulate(prime, upTo);
            checksum = checksum + primes.fewest(upTo, 100 * round);
            round = round + 1;
        }
        System.out.println(upTo[upTo.length - 1]);
        System.out.println(checksum);
    }
}

class Primes {
    // Sets prime[i] to 1 or 0, and returns how many times it crossed a number out.
    public int sieve(int[] prime) {
        int size;
        int i;
        int multiple;
        int crossed;
        size = prime.length;
        i = 2;
        while (i < size) {
            prime[i] = 1;
            i = i + 1;
        }
        crossed = 0;
        i = 2;
        while (i * i < size) {
            if (0 < prime[i]) {
                multiple = i * i;
                while (multiple < size) {
                    prime[multiple] = 0;
                    crossed = crossed + 1;
                    multiple = multiple + i;
                }
            } else { }
            i = i + 1;
        }
        return crossed;
    }

    public int accumulate(int[] values, int[] sums) {
        int i;
        int sum;
        sum = 0;
        i = 0;
        while (i < values.length) {
            sum = sum + values[i];
            sums[i] = sum;
            i = i + 1;
        }
        return sum;
    }

    public int fewest(int[] sums, int width) {
        int i;
        int inside;
        int least;
        least = width;
        i = width;
        while (i < sums.length) {
            inside = sums[i] - sums[i - width];
            if (inside < least) least = inside; else { }
            i = i + 1;
        }
        return least;
    }
}
