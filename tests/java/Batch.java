import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/**
 * Compiles and runs many programs in one JVM, which is far quicker than starting javac for each.
 * Each argument is a folder with a Main.java and a file "main" that names its main class. The
 * folder gets "errors" if javac rejects the program, and else "output".
 */
public class Batch {
    public static void main(String[] folders) throws Exception {
        for (String name : folders) {
            Path folder = Path.of(name);
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            String[] arguments = {"-proc:none", "-cp", name, folder.resolve("Main.java").toString()};
            if (ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments) != 0) {
                Files.write(folder.resolve("errors"), messages.toByteArray());
            } else if (Files.exists(folder.resolve("main"))) {
                Files.write(folder.resolve("output"), run(folder));
            }
        }
    }

    private static byte[] run(Path folder) throws Exception {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true));
        try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            Class<?> main = loader.loadClass(Files.readString(folder.resolve("main")));
            Method entry = main.getMethod("main", String[].class);
            entry.setAccessible(true);
            entry.invoke(null, (Object) new String[0]);
            System.out.flush();
        }
        return output.toByteArray();
    }
}
