// Stresses nested loops and index arithmetic: multiplies square matrices held in flat arrays.

class Matrix {
    public static void main(String[] args) {
        Algebra algebra;
        int[] product;
        int n;
        int round;
        algebra = new Algebra();
        n = 300;
        round = 1;
        while (round < 5) {
            product = algebra.multiply(algebra.pattern(n, round), algebra.pattern(n, round + 5), n);
            System.out.println(algebra.checksum(product));
            round = round + 1;
        }
    }
}

class Algebra {
    // A matrix whose entries go round from -11 to 11 in steps of `step`.
    public int[] pattern(int n, int step) {
        int[] m;
        int i;
        int entry;
        m = new int[n * n];
        entry = 0;
        i = 0;
        while (i < m.length) {
            entry = entry + step;
            if (11 < entry) entry = entry - 23; else { }
            m[i] = entry;
            i = i + 1;
        }
        return m;
    }

    public int[] multiply(int[] a, int[] b, int n) {
        int[] c;
        int i;
        int j;
        int k;
        int sum;
        c = new int[n * n];
        i = 0;
        while (i < n) {
            j = 0;
            while (j < n) {
                sum = 0;
                k = 0;
                while (k < n) {
                    sum = sum + a[i * n + k] * b[k * n + j];
                    k = k + 1;
                }
                c[i * n + j] = sum;
                j = j + 1;
            }
            i = i + 1;
        }
        return c;
    }

    public int checksum(int[] m) {
        int i;
        int hash;
        hash = 0;
        i = 0;
        while (i < m.length) {
            hash = 2 * hash + m[i] + 50000;
            while (!(hash < 1000003)) hash = hash - 1000003;
            i = i + 1;
        }
        return hash;
    }
}
