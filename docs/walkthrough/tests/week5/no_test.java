class Main {
    public static void main(String[] args) {
        if (1 + 2) System.out.println(1); else System.out.println(2);
    }
}
