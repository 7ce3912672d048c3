package io.copse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows every relative link, image and anchor of the project's Markdown files, by GitHub's rules. */
class MarkdownLinksTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Set<String> NOT_OURS = Set.of("target", "build", "dist");

    private static final Pattern FENCED = Pattern.compile("(?ms)^ *(`{3,}|~{3,}).*?^ *\\1 *$");
    private static final Pattern INDENTED = Pattern.compile("\n\n(?: {4}.*\n)+");
    private static final Pattern CODE_SPAN = Pattern.compile("(`+)[^`]+\\1");
    private static final Pattern HEADING = Pattern.compile("(?m)^#{1,6} +(.+)$");
    private static final Pattern LINK = Pattern.compile("(?m)(?:]\\(|^\\[[^]^\n]+]: +|\\b(?:src|href)=\")([^)\"\\s]+)");
    private static final Pattern ABSOLUTE = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:");

    @Test
    void noLinkIsBroken() throws IOException {
        assertThat(pages(ROOT)).contains(ROOT.resolve("README.md"));
        assertThat(broken(ROOT)).isEmpty();
    }

    @Test
    void missingFilesImagesAndAnchorsAreFoundOutsideCode(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("b.md"), "# The `fit`'s end\n\n## Twice\n\n## Twice\n\n```\n# Code\n```\n");
        Files.writeString(folder.resolve("a.md"), """
                # Top

                [Good](b.md#the-fits-end), [good](b.md#twice-1), [good](#top), [far](https://example.org/x), `[code](x)`.
                [Bad](c.md), ![bad](c.png), [`bad`](b.md#code), [bad
                across lines](#bottom).

                    [indented](x)

                ```text
                [fenced](x)
                ```
                """);

        assertThat(broken(folder)).containsExactly("a.md: c.md", "a.md: c.png", "a.md: b.md#code", "a.md: #bottom");
    }

    private static List<String> broken(Path root) throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages(root)) {
            Matcher link = LINK.matcher(CODE_SPAN.matcher(prose(page)).replaceAll(""));
            while (link.find()) {
                String target = link.group(1);
                if (!ABSOLUTE.matcher(target).lookingAt() && !resolves(page, target)) {
                    broken.add(root.relativize(page) + ": " + target);
                }
            }
        }
        return broken;
    }

    private static List<Path> pages(Path folder) throws IOException {
        List<Path> pages = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.sorted().toList()) {
                String name = entry.getFileName().toString();
                if (name.endsWith(".md")) {
                    pages.add(entry);
                } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                        && !name.startsWith(".")
                        && !NOT_OURS.contains(name)) {
                    pages.addAll(pages(entry));
                }
            }
        }
        return pages;
    }

    private static boolean resolves(Path page, String target) throws IOException {
        String[] parts = URLDecoder.decode(target.replace("+", "%2B"), UTF_8).split("#", 2);
        Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        if (!Files.exists(file)) {
            return false;
        }
        boolean anchored = parts.length == 2 && file.toString().endsWith(".md");
        return !anchored || anchors(file).contains(parts[1]);
    }

    private static Set<String> anchors(Path page) throws IOException {
        Set<String> anchors = new HashSet<>();
        Matcher heading = HEADING.matcher(prose(page));
        while (heading.find()) {
            String words = heading.group(1).strip().replaceAll("]\\([^)]*\\)", "");
            String kept = words.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{M}\\p{Nd} _-]", "");
            String anchor = kept.replace(' ', '-');
            String unique = anchor;
            int repeat = 0;
            while (!anchors.add(unique)) {
                repeat++;
                unique = anchor + "-" + repeat;
            }
        }
        return anchors;
    }

    private static String prose(Path page) throws IOException {
        String text = Files.readString(page).replace("\r\n", "\n");
        return INDENTED.matcher(FENCED.matcher(text).replaceAll("")).replaceAll("\n\n");
    }
}
