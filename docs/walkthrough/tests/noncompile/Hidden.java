class Hidden {
    public static void main(String[] args) {
        System.out.println(1);
    }
}

class Box {
    int size;
    public int resize(int size) { return size; }
}
