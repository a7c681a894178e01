///[Error:=|6]
class Cat { }
class Upcast {
    static void main() {
        Object pet;
        pet = new Cat();
    }
}
