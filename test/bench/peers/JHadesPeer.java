import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;

/** jHades scans the URLClassLoader that loaded it, so this makes one of its jar (the second argument) and a classpath file. */
public class JHadesPeer {
    public static void main(String[] args) throws Exception {
        List<URL> urls = new ArrayList<>(List.of(Paths.get(args[1]).toUri().toURL()));
        for (String path : Files.readAllLines(Paths.get(args[0]))) urls.add(Paths.get(path).toUri().toURL());
        // It asks for a property that Java 9 dropped.
        System.setProperty("sun.boot.class.path", args[1]);
        Class<?> hades = new URLClassLoader(urls.toArray(new URL[0]), null).loadClass("org.jhades.JHades");
        hades.getMethod("multipleClassVersionsReport", boolean.class).invoke(hades.getConstructor().newInstance(), false);
    }
}
