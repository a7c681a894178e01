// Stresses the collector with a large live heap: a tree of a million nodes has new branches
// grafted on to it, while other trees are built and dropped.

class LongLived {
    public static void main(String[] args) {
        Nursery nursery;
        Tree old;
        int round;
        int place;
        int dropped;
        nursery = new Nursery();
        old = nursery.grow(19);
        System.out.println(old.total());
        place = 0;
        dropped = 0;
        round = 0;
        while (round < 12000) {
            place = place + 10133;
            if (16383 < place) place = place - 16384; else { }
            old = old.graft(nursery.grow(5), 14, place);
            dropped = dropped + nursery.grow(7).total();
            round = round + 1;
        }
        System.out.println(old.total());
        System.out.println(dropped);
    }
}

class Tree {
    public int total() { return 0; }

    // Replaces the subtree that is `depth` levels down by `branch`. The bits of `path`, read from
    // bit 13 down, say where to turn right.
    public Tree graft(Tree branch, int depth, int path) { return branch; }
}

class Leaf extends Tree {
    int weight;

    public Tree init(int w) { weight = w; return this; }
    public int total() { return weight; }
}

class Fork extends Tree {
    Tree left;
    Tree right;

    public Tree init(Tree l, Tree r) { left = l; right = r; return this; }
    public int total() { return left.total() + right.total(); }

    public Tree graft(Tree branch, int depth, int path) {
        Tree result;
        result = this;
        if (depth < 1) result = branch;
        else if (path < 8192) left = left.graft(branch, depth - 1, 2 * path);
        else right = right.graft(branch, depth - 1, 2 * (path - 8192));
        return result;
    }
}

class Nursery {
    int weight;

    public Tree grow(int depth) {
        Tree tree;
        if (depth < 1) {
            weight = weight + 37;
            if (100 < weight) weight = weight - 101; else { }
            tree = new Leaf().init(weight);
        } else tree = new Fork().init(this.grow(depth - 1), this.grow(depth - 1));
        return tree;
    }
}
