// Stresses calls and returns: three recursive functions that do little else.

class Recursion {
    public static void main(String[] args) {
        Functions f;
        f = new Functions();
        System.out.println(f.fibonacci(37));
        System.out.println(f.takeuchi(27, 18, 9));
        System.out.println(f.choose(26, 12));
    }
}

class Functions {
    public int fibonacci(int n) {
        int result;
        if (n < 2) result = n;
        else result = this.fibonacci(n - 1) + this.fibonacci(n - 2);
        return result;
    }

    public int takeuchi(int x, int y, int z) {
        int result;
        if (y < x)
            result = this.takeuchi(
                this.takeuchi(x - 1, y, z), this.takeuchi(y - 1, z, x), this.takeuchi(z - 1, x, y));
        else result = z;
        return result;
    }

    public int choose(int n, int k) {
        int result;
        if (0 < k && k < n) result = this.choose(n - 1, k - 1) + this.choose(n - 1, k);
        else result = 1;
        return result;
    }
}
