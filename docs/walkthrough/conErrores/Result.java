///[Error:return|4]
class Result {
    static int size() {
        return true;
    }
    static void main() {
        count = (Result.size());
    }
}
