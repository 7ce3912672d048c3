package io.copse.partitioning.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One input of the model. Encoded, a number stays as it is, a time is its seconds since 1970 UTC, and a category is its
 * index in {@code levels}, or {@link #UNSEEN}. A missing value is NaN.
 *
 * @param levels the categories seen in training, ascending; empty for other types
 */
public record Feature(String name, Type type, Role role, List<String> levels) implements Serializable {
    /** The code of a category that training did not see. */
    public static final double UNSEEN = -1;

    /** The series key that tells several labels apart, once a row of them has become a row for each. */
    public static final String LABEL_NAME = "label_name";

    /** What the column holds. A date counts as its midnight in UTC. */
    public enum Type {
        NUMBER,
        CATEGORY,
        DATE,
        TIMESTAMP
    }

    /** What the column is for. A series key is always a category. */
    public enum Role {
        COVARIATE,
        SPACE,
        TIME,
        SERIES,
        /** A place on a network; always a category. */
        NODE,
        /** What a count or an amount is per, such as hours or people. */
        EXPOSURE,
        /** What a linear model made of a text or of many numbers. Only the families see such a column. */
        SCORE;

        /** Whether a method that gives it no meaning must refuse it, as it would mislead as a plain feature. */
        public boolean isExclusive() {
            return this == NODE || this == EXPOSURE;
        }
    }

    public static Feature of(String name, Type type, Role role) {
        return new Feature(name, type, role, List.of());
    }

    /** The key of a model that has these labels. */
    public static Feature labelKey(List<String> labels) {
        return new Feature(
                LABEL_NAME, Type.CATEGORY, Role.SERIES, labels.stream().sorted().toList());
    }

    public static Feature number(String name) {
        return of(name, Type.NUMBER, Role.COVARIATE);
    }

    public static Feature category(String name) {
        return of(name, Type.CATEGORY, Role.COVARIATE);
    }

    /** The positions of the features that have a role. */
    public static int[] withRole(Role role, List<Feature> features) {
        return IntStream.range(0, features.size())
                .filter(index -> features.get(index).role == role)
                .toArray();
    }

    /** The features' positions by ascending name: an order that does not depend on how the columns were arranged. */
    public static int[] byName(List<Feature> features) {
        return IntStream.range(0, features.size())
                .boxed()
                .sorted(Comparator.comparing(index -> features.get(index).name))
                .mapToInt(index -> index)
                .toArray();
    }

    /** The encoded value of a category; null is missing. */
    public double codeOf(@Nullable String level) {
        return level == null ? Double.NaN : Math.max(UNSEEN, Collections.binarySearch(levels, level));
    }

    public boolean namesLabels() {
        return role == Role.SERIES && name.equals(LABEL_NAME);
    }

    public boolean isTime() {
        return type == Type.DATE || type == Type.TIMESTAMP;
    }

    public boolean isCategory() {
        return type == Type.CATEGORY;
    }

    /** An encoded value as people write it. A number may be a sum of steps, and digits beyond fifteen are its rounding. */
    public String text(double value) {
        Supplier<Instant> instant = () -> Instant.EPOCH.plus(Math.round(value * 1e6), ChronoUnit.MICROS);
        return switch (type) {
            case CATEGORY -> levels.get((int) value);
            case NUMBER ->
                BigDecimal.valueOf(value)
                        .round(new MathContext(15))
                        .stripTrailingZeros()
                        .toPlainString();
            case DATE -> LocalDate.ofInstant(instant.get(), ZoneOffset.UTC).toString();
            case TIMESTAMP -> instant.get().toString();
        };
    }
}
