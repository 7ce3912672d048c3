package io.copse.cli.job;

import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads true labels as numbers: a class as its place among the model's. */
final class Labels implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> classes;
    private final List<String> sorted;
    private transient @Nullable QueryEncoder encoder;

    Labels(List<String> classes) {
        this.classes = classes;
        sorted = classes.stream().sorted().toList();
    }

    /** NaN if the label is missing, or a class that the model lacks. */
    double of(@Nullable Object value) {
        if (classes.isEmpty()) {
            return RawValues.numberOrNaN(value);
        }
        QueryEncoder spellings = encoder != null
                ? encoder
                : new QueryEncoder(List.of(new Feature("", Feature.Type.CATEGORY, Feature.Role.COVARIATE, sorted)));
        encoder = spellings;
        double code = spellings.encode(0, value);
        return code >= 0 ? classes.indexOf(sorted.get((int) code)) : Double.NaN;
    }
}
