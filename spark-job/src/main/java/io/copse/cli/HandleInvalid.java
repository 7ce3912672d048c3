package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.cli.progress.Progress;
import org.apache.commons.lang3.StringUtils;

/** What becomes of a row without a usable label. */
enum HandleInvalid {
    ERROR,
    SKIP;

    private static final String REMEDY = "mend or remove such rows, or pass --handle-invalid skip.";

    /** Refuses gaps in a label, weight or key while the table can still say where they are. */
    void check(Table table, Field field, Progress progress) {
        if (field.feature().isCategory()) {
            table.describeMissingWord(field.column())
                    .ifPresent(word -> report(word, " Otherwise ", " Those rows are skipped.", progress));
        } else if (this == ERROR) {
            table.describeMissing(field.column()).ifPresent(rows -> {
                throw refusal(table, field, rows);
            });
        }
    }

    /** For a fault that is told in whole sentences. */
    void report(String fault, String beforeRemedy, String ifSkipped, Progress progress) {
        if (this == ERROR) {
            throw new InvalidInputException(fault + beforeRemedy + REMEDY);
        }
        progress.warn(fault + ifSkipped);
    }

    static InvalidInputException refusal(Table table, Field field, String rows) {
        return new InvalidInputException("Column '" + field.name() + "' of " + table
                + (field.feature().isCategory() ? " is missing in " : " is missing, NaN or infinite in ") + rows + ". "
                + StringUtils.capitalize(REMEDY));
    }
}
