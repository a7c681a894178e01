// Stresses fields, small methods and unpredictable branches: quicksort of pseudo-random numbers.

class Sort {
    public static void main(String[] args) {
        Sorter sorter;
        int size;
        size = 1000000;
        sorter = new Sorter().fill(size);
        System.out.println(sorter.checksum());
        System.out.println(sorter.sort(0, size - 1).checksum());
        System.out.println(sorter.swapCount());
    }
}

class Sorter {
    int[] items;
    int swaps;

    // A lagged Fibonacci sequence, since the language has no remainder.
    public Sorter fill(int size) {
        int i;
        items = new int[size];
        i = 0;
        while (i < size) {
            if (i < 55) items[i] = this.reduce(7919 * i * i * i + 12345);
            else items[i] = this.reduce(items[i - 24] + items[i - 55]);
            i = i + 1;
        }
        return this;
    }

    public int reduce(int n) {
        while (!(n < 9999991)) n = n - 9999991;
        return n;
    }

    public boolean less(int i, int j) { return items[i] < items[j]; }

    public int swap(int i, int j) {
        int old;
        old = items[i];
        items[i] = items[j];
        items[j] = old;
        return 1;
    }

    public int partition(int low, int high) {
        int border;
        int i;
        border = low;
        i = low;
        while (i < high) {
            if (this.less(i, high)) {
                swaps = swaps + this.swap(i, border);
                border = border + 1;
            } else { }
            i = i + 1;
        }
        swaps = swaps + this.swap(border, high);
        return border;
    }

    public Sorter sort(int low, int high) {
        int pivot;
        Sorter done;
        if (low < high) {
            pivot = this.partition(low, high);
            done = this.sort(low, pivot - 1).sort(pivot + 1, high);
        } else done = this;
        return done;
    }

    public int checksum() {
        int i;
        int hash;
        hash = 0;
        i = 0;
        while (i < items.length) {
            hash = this.reduce(2 * hash + items[i]);
            i = i + 1;
        }
        return hash;
    }

    public int swapCount() { return swaps; }
}
