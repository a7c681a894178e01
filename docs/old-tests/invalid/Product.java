class Product {
    public static void main(String[] args) {
        System.out.println(new Task().run(3, 7));
    }
}

class Task {
    public int run(int a, int b) {
        a = a * b;
        return a;
    }
}
