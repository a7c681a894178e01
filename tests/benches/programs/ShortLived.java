// Stresses allocation of small objects that die at once: a ball bounces in a box, and every
// operation on its immutable vectors makes a new one.

class ShortLived {
    public static void main(String[] args) {
        Vector position;
        Vector velocity;
        Vector wind;
        int step;
        int bounces;
        position = new Vector().init(0, 0);
        velocity = new Vector().init(37, 23);
        wind = new Vector().init(3, 5);
        bounces = 0;
        step = 0;
        while (step < 2700000) {
            wind = wind.turned();
            position = position.plus(velocity.times(2).plus(wind));
            if (position.leavesSideways(velocity, 10007)) {
                velocity = velocity.mirrored();
                bounces = bounces + 1;
            } else if (position.leavesVertically(velocity, 7001)) {
                velocity = velocity.mirrored().times(0 - 1);
                bounces = bounces + 1;
            } else { }
            step = step + 1;
        }
        System.out.println(position.getX());
        System.out.println(position.getY());
        System.out.println(bounces);
    }
}

class Vector {
    int x;
    int y;

    public Vector init(int newX, int newY) { x = newX; y = newY; return this; }
    public int getX() { return x; }
    public int getY() { return y; }

    public Vector plus(Vector v) { return new Vector().init(x + v.getX(), y + v.getY()); }
    public Vector times(int k) { return new Vector().init(k * x, k * y); }
    public Vector turned() { return new Vector().init(0 - y, x); }
    public Vector mirrored() { return new Vector().init(0 - x, y); }

    public boolean leavesSideways(Vector velocity, int wall) {
        return wall * wall < x * x && 0 < x * velocity.getX();
    }

    public boolean leavesVertically(Vector velocity, int wall) {
        return wall * wall < y * y && 0 < y * velocity.getY();
    }
}
