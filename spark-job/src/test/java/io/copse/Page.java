package io.copse;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A page of the manual. */
record Page(Path file) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(,\\d{3})*(\\.\\d+)?");

    /** Its code blocks of one language, joined. */
    String blocks(String language) throws IOException {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(file))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }

    /** Every line of its text blocks must have been printed, with the same words and nearly the same numbers. */
    void assertShowsOnly(String printed) throws IOException {
        for (String shown :
                blocks("text").lines().filter(line -> !line.isBlank()).toList()) {
            assertThat(printed.lines().anyMatch(line -> alike(shown, line)))
                    .as("%s shows%n%s%nbut its commands print%n%s", file.getFileName(), shown, printed)
                    .isTrue();
        }
    }

    private static boolean alike(String shown, String printed) {
        List<String> expected = numbers(shown);
        List<String> actual = numbers(printed);
        return words(shown).equals(words(printed))
                && expected.size() == actual.size()
                && IntStream.range(0, expected.size()).allMatch(at -> close(expected.get(at), actual.get(at)));
    }

    /** Another processor rounds otherwise, which can move a fit a little, and a count by a row or two. */
    private static boolean close(String shown, String printed) {
        double expected = Double.parseDouble(shown);
        double slack = Math.max(0.05 * Math.abs(expected), shown.contains(".") ? 0.03 : 2);
        return Math.abs(Double.parseDouble(printed) - expected) <= slack;
    }

    private static String words(String line) {
        return NUMBER.matcher(line).replaceAll("#").strip().replaceAll("\\s+", " ");
    }

    private static List<String> numbers(String line) {
        return NUMBER.matcher(line)
                .results()
                .map(MatchResult::group)
                .map(number -> number.replace(",", ""))
                .toList();
    }
}
