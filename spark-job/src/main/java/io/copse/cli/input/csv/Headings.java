package io.copse.cli.input.csv;

import java.util.Locale;

/** How the name of a column is matched when no heading has it exactly. */
public final class Headings {
    private Headings() {}

    /** Without letter case, and without the apostrophe that keeps a heading from being run as a formula. */
    public static String folded(String name) {
        String text = Words.tidy(name).toLowerCase(Locale.ROOT);
        return text.startsWith("'") ? text.substring(1).strip() : text;
    }
}
