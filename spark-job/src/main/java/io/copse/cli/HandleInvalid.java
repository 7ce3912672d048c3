package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.input.Table;

/** What becomes of a row without a usable label. */
enum HandleInvalid {
    ERROR,
    SKIP;

    /** Refuses gaps in a label or weight while the table can still say where they are. */
    void check(Table table, Field field) {
        // A word that stands for a missing number, such as "none", may well name a class.
        if (this == ERROR && !field.feature().isCategory()) {
            table.describeMissing(field.column()).ifPresent(rows -> {
                throw refusal(table, field, rows);
            });
        }
    }

    static InvalidInputException refusal(Table table, Field field, String rows) {
        return new InvalidInputException("Column '" + field.name() + "' of " + table
                + (field.feature().isCategory()
                        ? " is missing, or a class that training did not see, in "
                        : " is missing, NaN or infinite in ")
                + rows + ". Mend or remove such rows, or pass --handle-invalid skip.");
    }
}
