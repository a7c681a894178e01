///3&exitosamente
class Count {
    static void main() {
        (System.printIln(1 + 2));
    }
}
