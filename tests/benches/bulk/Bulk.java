class Bulk {
    public static void main(String[] arguments) {
        System.out.println(1);
    }
}

// REPEAT: a queue of jobs, and a subclass that keeps a history.
class Job__ {
    int cost;
    Job__ next;

    public Job__ init(int amount, Job__ rest) {
        cost = amount;
        next = rest;
        return this;
    }

    public int getCost() {
        return cost;
    }

    public Job__ getNext() {
        return next;
    }
}

class Queue__ {
    Job__ first;
    int size;

    public int add(int cost) {
        first = new Job__().init(cost, first);
        size = size + 1;
        return size;
    }

    public int total(int limit) {
        Job__ job;
        int sum;
        int seen;
        job = first;
        sum = 0;
        seen = 0;
        while (seen < size && !(limit < sum)) {
            sum = sum + job.getCost() * 2 - 1;
            job = job.getNext();
            seen = seen + 1;
        }
        return sum;
    }
}

class Audited__ extends Queue__ {
    int[] history;

    public int add(int cost) {
        if (size < 1) {
            history = new int[100];
        } else {
            history[size - 1] = this.total(history.length);
        }
        first = new Job__().init(cost, first);
        size = size + 1;
        return history[0];
    }
}
// END
