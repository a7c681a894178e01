class Upcast {
    public static void main(String[] args) {
        System.out.println(new Zoo().count(new Cat()));
    }
}

class Animal { }

class Cat extends Animal { }

class Zoo {
    public int count(Animal animal) { return 1; }
}
