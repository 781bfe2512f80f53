import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.nio.file.Files;
import java.nio.file.Paths;

/** Arguments: a classpath file, then "names" or "all". Prints each duplicated path. */
public class ClassGraphPeer {
    public static void main(String[] args) throws Exception {
        ClassGraph graph = new ClassGraph().overrideClasspath(Files.readAllLines(Paths.get(args[0])));
        StringBuilder out = new StringBuilder();
        try (ScanResult result = (args[1].equals("all") ? graph.enableAllInfo() : graph).scan()) {
            result.getAllResources().classFilesOnly().findDuplicatePaths().forEach(entry -> out.append(entry.getKey()).append('\n'));
        }
        System.out.print(out);
    }
}
