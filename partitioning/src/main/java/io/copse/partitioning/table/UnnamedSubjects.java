package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Subjects.LEAST_INTRACLASS_CORRELATION;
import static io.copse.kernels.Defaults.Subjects.LEAST_NEW_SHARE;
import static io.copse.kernels.Defaults.Subjects.LEAST_SUBJECTS;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** Warns of a column that looks like a group which the user did not name: its rows are alike, and its values will be new. */
public final class UnnamedSubjects {
    /** Without an order, only a column's name can tell that its values will be new. */
    private static final Pattern NAME = Pattern.compile(
            "(?i)id|name|(subject|patient|participant|person|student|customer|user|session|run|batch)[ _.-]?(id|name|no|number)?");

    private UnnamedSubjects() {}

    public static void warn(TrainingTable table, Notes notes) {
        if (table.folds().grouped()) {
            return;
        }
        Block sample = table.sample();
        Optional<TimeCut> cut =
                table.folds().isOrdered() ? TimeCut.of(table.folds().order(), sample) : Optional.empty();
        for (int at : Feature.byName(table.features())) {
            Feature feature = table.features().get(at);
            boolean named = NAME.matcher(feature.name()).matches();
            if (feature.role() != Feature.Role.COVARIATE
                    || at == table.folds().order()
                    || !(named || (feature.isCategory() && cut.isPresent()))) {
                continue;
            }
            double[] values = sample.rows().points().column(at);
            int[][] subjects = subjectsOf(values);
            if (subjects.length < LEAST_SUBJECTS
                    || 2 * subjects.length > values.length
                    || intraclassCorrelation(subjects, sample.rows().labels()) < LEAST_INTRACLASS_CORRELATION) {
                continue;
            }
            double lone = (double) Arrays.stream(subjects)
                            .filter(rows -> rows.length == 1)
                            .count()
                    / values.length;
            double fresh = cut.map(sides -> newShare(sides, at)).orElse(Double.NaN);
            if (cut.isEmpty() || fresh - lone >= LEAST_NEW_SHARE) {
                notes.warn(
                        "Rows with the same '" + feature.name() + "' are alike"
                                + (cut.isEmpty()
                                        ? ""
                                        : String.format(
                                                Locale.ROOT,
                                                ", and %.0f%% of the later rows have a new one",
                                                100 * fresh))
                                + ". The leave-one-out scores hold only for values that training saw. To predict for new ones, name the column as the group (--group, groupCol).");
            }
        }
    }

    /** The rows of each value. */
    private static int[][] subjectsOf(double[] values) {
        double[] distinct = Vectors.distinct(Arrays.stream(values).filter(value -> !Double.isNaN(value)));
        return Indices.group(
                Arrays.stream(values)
                        .mapToInt(value -> Arrays.binarySearch(distinct, value))
                        .toArray(),
                distinct.length);
    }

    private static double newShare(TimeCut cut, int feature) {
        double[] seen =
                Vectors.distinct(Arrays.stream(cut.earlier().rows().points().column(feature)));
        return (double) Arrays.stream(cut.later().rows().points().column(feature))
                        .filter(value -> Arrays.binarySearch(seen, value) < 0)
                        .count()
                / cut.later().count();
    }

    /** One less the variance within subjects over that of all their rows. */
    private static double intraclassCorrelation(int[][] subjects, double[] labels) {
        int[] all = Arrays.stream(subjects).flatMapToInt(Arrays::stream).toArray();
        ToDoubleFunction<int[]> squares = rows ->
                rows.length * Math.pow(Spread.of(Indices.select(labels, rows)).deviation(), 2);
        double total = squares.applyAsDouble(all) / (all.length - 1);
        return total > 0 && all.length > subjects.length
                ? 1 - Arrays.stream(subjects).mapToDouble(squares).sum() / (all.length - subjects.length) / total
                : 0;
    }
}
