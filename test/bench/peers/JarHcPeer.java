import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.jarhc.app.Application;
import org.jarhc.app.CollectionManagerImpl;
import org.jarhc.app.CommandLineParser;
import org.jarhc.artifacts.Repository;

/** JarHC's duplicate and binary-compatibility sections for a classpath file, with a repository that knows nothing. */
public class JarHcPeer {
    public static void main(String[] args) throws Exception {
        List<String> arguments = new ArrayList<>(List.of("--sections", "dc,bc"));
        arguments.addAll(Files.readAllLines(Paths.get(args[0])));
        Properties none = new Properties();
        CommandLineParser parser = new CommandLineParser(System.out, System.err, none, new CollectionManagerImpl(none));
        Application application = new Application(org.slf4j.LoggerFactory.getLogger(Application.class));
        application.setRepository((Repository) Proxy.newProxyInstance(Repository.class.getClassLoader(), new Class<?>[] {Repository.class},
            (proxy, method, parameters) -> method.getReturnType() == Optional.class ? Optional.empty() : List.of()));
        System.exit(application.run(parser.parse(arguments.toArray(new String[0]))));
    }
}
