package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/** One run of the command line in this JVM. */
record Run(int code, String out, String err) {
    /** Arguments are split at spaces, and one that starts with @ is a path in the folder. */
    static Run in(Path folder, String arguments) {
        String[] args = Stream.of(arguments.split(" "))
                .filter(word -> !word.isEmpty())
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Copse.run(args, new PrintWriter(out), new PrintWriter(err));
        return new Run(code, out.toString(), err.toString());
    }

    /** A sine in x, raised by 2 for one kind, with noise of standard deviation 0.1, after a column of identifiers. */
    static Path writeRows(Path file, int count, long seed) throws IOException {
        Random random = new Random(seed);
        List<String> lines = new ArrayList<>(List.of("id,x,kind,y"));
        for (int row = 0; row < count; row++) {
            double x = 6 * random.nextDouble();
            boolean high = random.nextBoolean();
            double y = Math.sin(x) + (high ? 2 : 0) + 0.1 * random.nextGaussian();
            lines.add(String.format(Locale.ROOT, "%05d,%.4f,%s,%.4f", row, x, high ? "high" : "low", y));
        }
        return Files.write(file, lines);
    }

    /** What a report's script draws from. */
    static JsonNode reportData(Path page) throws IOException {
        String text = Files.readString(page);
        int start = text.indexOf('{', text.indexOf("id=\"data\""));
        return new ObjectMapper().readTree(text.substring(start, text.indexOf("</script>", start)));
    }

    Run succeeded() {
        assertThat(code).as(err).isZero();
        return this;
    }

    void wasRefusedWith(String... words) {
        assertThat(err).contains(words).doesNotContain("\tat ");
        assertThat(code).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
    }

    /** A column of CSV output in which nothing is quoted. */
    double[] column(String name) {
        int index = List.of(out.lines().findFirst().orElseThrow().split(",")).indexOf(name);
        return out.lines()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }
}
