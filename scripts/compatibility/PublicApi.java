import com.sun.source.util.JavacTask;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/**
 * Part of scripts/check-compatibility: tells japicmp, which cannot read Javadoc, what carries {@code @since}. The file
 * "public" gets the classes that do. The file "internal" gets those of their methods and constructors that do not
 * and whose Javadoc starts with "Internal". All others count as public, since an override has no Javadoc of its own.
 *
 * <p>The arguments are a class path, the folder for the two files, and the packages' folders, which need not exist.
 */
final class PublicApi {
    private final JavacTask task;
    private final List<String> classes = new ArrayList<>();
    private final List<String> internal = new ArrayList<>();

    private PublicApi(JavacTask task) {
        this.task = task;
    }

    public static void main(String[] arguments) throws IOException {
        File[] sources = Stream.of(arguments)
                .skip(2)
                .map(File::new)
                .filter(File::isDirectory)
                .flatMap(folder -> Stream.of(folder.listFiles((parent, name) -> name.endsWith(".java"))))
                .toArray(File[]::new);
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        PublicApi api = new PublicApi((JavacTask) compiler.getTask(
                null,
                null,
                null,
                List.of("-proc:none", "-encoding", "UTF-8", "-cp", arguments[0]),
                null,
                compiler.getStandardFileManager(null, null, null).getJavaFileObjects(sources)));
        api.task.analyze().forEach(api::visit);
        if (api.classes.isEmpty()) {
            throw new IllegalStateException("No class carries @since, so nothing would be compared.");
        }
        Files.writeString(Path.of(arguments[1], "public"), String.join(";", api.classes));
        Files.writeString(Path.of(arguments[1], "internal"), String.join(";", api.internal));
    }

    private void visit(Element element) {
        if (!element.getModifiers().contains(Modifier.PUBLIC)) {
            return;
        }
        String javadoc = Objects.requireNonNullElse(task.getElements().getDocComment(element), "").strip();
        boolean promised = javadoc.contains("@since");
        if (element instanceof TypeElement type && promised) {
            classes.add(nameOf(type));
            type.getEnclosedElements().forEach(this::visit);
        } else if (element instanceof ExecutableElement method && !promised && javadoc.startsWith("Internal")) {
            internal.add(signatureOf(method));
        }
    }

    private String signatureOf(ExecutableElement method) {
        Element owner = method.getEnclosingElement();
        Element named = method.getKind() == ElementKind.CONSTRUCTOR ? owner : method;
        return method.getParameters().stream()
                .map(parameter -> task.getTypes().erasure(parameter.asType()).toString())
                .collect(Collectors.joining(",", nameOf((TypeElement) owner) + "#" + named.getSimpleName() + "(", ")"));
    }

    private String nameOf(TypeElement type) {
        return task.getElements().getBinaryName(type).toString();
    }
}
