///[Error:if|4]
class Condition {
    static void main() {
        if (1) { }
    }
}
