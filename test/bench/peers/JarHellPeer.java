import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.LinkedHashSet;
import java.util.Set;

/** Elasticsearch's check, which stops at the first duplicate. */
public class JarHellPeer {
    public static void main(String[] args) throws Exception {
        Set<URL> urls = new LinkedHashSet<>();
        for (String path : Files.readAllLines(Paths.get(args[0]))) urls.add(Paths.get(path).toUri().toURL());
        org.elasticsearch.jdk.JarHell.checkJarHell(urls, message -> {});
    }
}
