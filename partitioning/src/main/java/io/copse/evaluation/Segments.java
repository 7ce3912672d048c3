package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Actual against expected, error and coverage for each value of a column. Many numbers become bands, and many days longer periods. */
final class Segments implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_CATEGORIES = 10_000;
    private static final int MOST_VALUES = 36;
    private static final int BANDS = 10;

    /** The places of a segment's sums. After them come a pair, actual and expected, for the label or for each class. */
    private static final int ROWS = 0;

    private static final int WEIGHT = 1;
    private static final int EXPOSURE = 2;
    private static final int LOSS = 3;
    private static final int HITS = 4;
    private static final int ABSOLUTE_ERROR = 5;
    private static final int PAIRS = 6;

    private final String column;
    private final double level;
    private final double[] thresholds;
    private final Map<String, double[]> categories = new TreeMap<>();
    private final Map<LocalDate, double[]> days = new TreeMap<>();
    private final Bins numbers = new Bins();

    Segments(String column, double level, double[] thresholds) {
        this.column = column;
        this.level = level;
        this.thresholds = thresholds;
    }

    void add(Observation row) {
        Object value = row.segment();
        if (value instanceof Double number) {
            numbers.add(number, sumsOf(row));
        } else if (value instanceof LocalDate day) {
            days.merge(day, sumsOf(row), Segments::plus);
        } else {
            addCategory(value.toString(), sumsOf(row));
        }
    }

    void merge(Segments other) {
        other.categories.forEach(this::addCategory);
        other.days.forEach((day, sums) -> days.merge(day, sums, Segments::plus));
        numbers.merge(other.numbers);
    }

    /** @param followed the class whose rows are counted; negative for a label that is a number */
    List<Map<String, Object>> figures(int followed) {
        List<Map<String, Object>> figures = new ArrayList<>();
        List<Bins.Bin> bins = numbers.ascending();
        Feature number = Feature.number(column);
        for (Bins.Bin bin : bins.size() > MOST_VALUES ? numbers.bands(BANDS) : bins) {
            String rest = bin.greatest() > bin.least() ? " to " + number.text(bin.greatest()) : "";
            figures.add(figures(number.text(bin.least()) + rest, bin.sums(), followed));
        }
        periods().forEach((name, sums) -> figures.add(figures(name, sums, followed)));
        categories.forEach((name, sums) -> figures.add(figures(name, sums, followed)));
        return figures;
    }

    String text(int followed) {
        return Figures.table(
                List.of(
                        column,
                        "Rows",
                        "Actual",
                        "Expected",
                        "Actual/expected",
                        followed < 0 ? "RMSE" : "Log loss",
                        followed < 0 ? "Coverage" : "Accuracy"),
                List.of(
                        "segment",
                        "rows",
                        "actual",
                        "expected",
                        "actualOverExpected",
                        followed < 0 ? "rmse" : "logLoss",
                        followed < 0 ? "coverage" : "accuracy"),
                figures(followed));
    }

    /** The shortest that are few enough. */
    private Map<String, double[]> periods() {
        List<Function<LocalDate, String>> namings = List.of(
                LocalDate::toString,
                day -> String.format(
                        Locale.ROOT,
                        "%d-W%02d",
                        day.get(IsoFields.WEEK_BASED_YEAR),
                        day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)),
                day -> YearMonth.from(day).toString(),
                day -> day.getYear() + "-Q" + day.get(IsoFields.QUARTER_OF_YEAR),
                day -> Integer.toString(day.getYear()));
        Map<String, double[]> periods = new LinkedHashMap<>();
        for (Function<LocalDate, String> naming : namings) {
            periods.clear();
            days.forEach((day, sums) -> periods.merge(naming.apply(day), sums, Segments::plus));
            if (periods.size() <= MOST_VALUES) {
                break;
            }
        }
        return periods;
    }

    private static Map<String, Object> figures(String name, double[] sums, int followed) {
        int pair = PAIRS + 2 * Math.max(0, followed);
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("segment", name);
        figures.put("rows", (long) sums[ROWS]);
        figures.put("weight", sums[WEIGHT]);
        figures.put("exposure", sums[EXPOSURE]);
        figures.put("actual", sums[pair]);
        figures.put("expected", sums[pair + 1]);
        figures.put("actualOverExpected", Figures.orNull(sums[pair] / sums[pair + 1]));
        if (followed < 0) {
            figures.put("rmse", Math.sqrt(sums[LOSS] / sums[WEIGHT]));
            figures.put("mae", sums[ABSOLUTE_ERROR] / sums[WEIGHT]);
        } else {
            figures.put("logLoss", sums[LOSS] / sums[WEIGHT]);
        }
        figures.put(followed < 0 ? "coverage" : "accuracy", sums[HITS] / sums[WEIGHT]);
        return figures;
    }

    private double[] sumsOf(Observation row) {
        PredictiveDistribution predicted = row.predicted();
        double[] sums;
        if (predicted instanceof ClassDistribution classes) {
            double[] probabilities = classes.probabilities()[0];
            sums = new double[PAIRS + 2 * probabilities.length];
            sums[LOSS] = -classes.logDensity(0, row.label());
            sums[HITS] = classes.choose(0, thresholds) == row.label() ? 1 : 0;
            sums[PAIRS + 2 * (int) row.label()] = 1;
            for (int index = 0; index < probabilities.length; index++) {
                sums[PAIRS + 2 * index + 1] = probabilities[index];
            }
        } else {
            sums = new double[PAIRS + 2];
            sums[PAIRS] = row.label();
            sums[PAIRS + 1] = predicted.mean(0);
            sums[ABSOLUTE_ERROR] = Math.abs(sums[PAIRS] - sums[PAIRS + 1]);
            sums[LOSS] = sums[ABSOLUTE_ERROR] * sums[ABSOLUTE_ERROR];
            sums[HITS] = predicted.covers(0, level, row.label()) ? 1 : 0;
        }
        sums[WEIGHT] = 1;
        sums[EXPOSURE] = row.exposure();
        for (int at = 0; at < sums.length; at++) {
            sums[at] *= row.weight();
        }
        sums[ROWS] = 1;
        return sums;
    }

    private void addCategory(String name, double[] sums) {
        categories.merge(name, sums, Segments::plus);
        if (categories.size() > MOST_CATEGORIES) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Column '%s' has more than %,d values, which is too many segments. Evaluate by a coarser column.",
                    column,
                    MOST_CATEGORIES));
        }
    }

    private static double[] plus(double[] one, double[] other) {
        return Vectors.plus(one, 1, other);
    }
}
