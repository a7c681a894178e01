class Sum {
    public static void main(String[] args) {
        System.out.println(40 + 2);
    }
}
