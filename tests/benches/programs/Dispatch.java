// Stresses virtual calls: evaluates one expression tree, of five kinds of node, at many points.

class Dispatch {
    public static void main(String[] args) {
        Expr tree;
        int x;
        int total;
        tree = new Builder().build(9);
        total = 0;
        x = 0 - 20000;
        while (x < 20000) {
            total = total + tree.eval(x);
            x = x + 1;
        }
        System.out.println(tree.eval(7));
        System.out.println(total);
    }
}

class Expr {
    public int eval(int x) { return 0; }
}

class Constant extends Expr {
    int value;

    public Expr init(int v) { value = v; return this; }
    public int eval(int x) { return value; }
}

class Variable extends Expr {
    public int eval(int x) { return x; }
}

class Binary extends Expr {
    Expr left;
    Expr right;

    public Expr init(Expr l, Expr r) { left = l; right = r; return this; }
}

class Sum extends Binary {
    public int eval(int x) { return left.eval(x) + right.eval(x); }
}

class Difference extends Binary {
    public int eval(int x) { return left.eval(x) - right.eval(x); }
}

class Minimum extends Binary {
    public int eval(int x) {
        int a;
        int b;
        a = left.eval(x);
        b = right.eval(x);
        if (b < a) a = b; else { }
        return a;
    }
}

class Builder {
    int seed;

    public int random() {
        seed = 21 * seed + 17;
        while (1008 < seed) seed = seed - 1009;
        return seed;
    }

    public Expr build(int depth) {
        Expr node;
        int choice;
        choice = this.random();
        if (depth < 1) {
            if (choice < 500) node = new Constant().init(choice);
            else node = new Variable();
        } else if (choice < 400)
            node = new Sum().init(this.build(depth - 1), this.build(depth - 1));
        else if (choice < 750)
            node = new Difference().init(this.build(depth - 1), this.build(depth - 1));
        else
            node = new Minimum().init(this.build(depth - 1), this.build(depth - 1));
        return node;
    }
}
