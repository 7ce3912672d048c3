package io.copse.kernels.drivers;

import io.copse.kernels.Defaults;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ridge regression with a free level in each block of rows, which is the within estimator of panel data (Mundlak, 1978, "On the pooling
 * of time series and cross section data"). It keeps the sums of each fold, so trying a penalty costs no pass over the rows.
 * Coefficients come as one vector for each fold that is left out, and last that of all rows.
 */
final class BlockRegression {
    static final int FOLDS = Defaults.FOLDS;
    static final int WHOLE = FOLDS;
    /** Of the total weight. It keeps rounding from becoming a coefficient. */
    private static final double LEAST_PENALTY = 1e-10;

    private final int[] columns;
    private final int[] places;
    /** Of each fold, and last of all. */
    private final Triangle[] grams;
    /** For each fit: the products of its targets with the columns over the rows that it sees, and over those that it does not. */
    private final double[][] seen;

    private final double[][] unseen;
    private double unseenSquares;
    private double wholeSquares;
    private double totalWeight;
    private int rows;

    /** @param columns ascending: those of the design's that take part */
    BlockRegression(int width, int[] columns) {
        this.columns = columns;
        places = new int[width];
        Arrays.fill(places, -1);
        IntStream.range(0, columns.length).forEach(at -> places[columns[at]] = at);
        grams = Stream.generate(() -> Triangle.zeros(columns.length))
                .limit(FOLDS + 1)
                .toArray(Triangle[]::new);
        seen = new double[FOLDS + 1][width];
        unseen = new double[FOLDS + 1][width];
    }

    static double[][] zeros(int width) {
        return new double[FOLDS + 1][width];
    }

    static double[][] sum(double[][] left, double[][] right) {
        return IntStream.rangeClosed(0, FOLDS)
                .mapToObj(fit -> Vectors.plus(left[fit], 1, right[fit]))
                .toArray(double[][]::new);
    }

    /** Takes in one series, of which earlier coefficients already explain a part. */
    BlockRegression add(DrivenRows.Working series, double[][] earlier) {
        double[] weights = series.weights();
        for (int fit = 0; fit <= FOLDS; fit++) {
            double[] own = earlier[fit];
            double[] targets = series.blocks()
                    .centred(
                            Vectors.of(
                                    weights.length,
                                    row -> series.targets()[row]
                                            - series.design().dot(row, own)),
                            weights);
            for (int row = 0; row < weights.length; row++) {
                boolean leftOut = series.blocks().folds()[row] == fit;
                series.design().addTo((leftOut ? unseen : seen)[fit], weights[row] * targets[row], row);
                unseenSquares += leftOut ? weights[row] * targets[row] * targets[row] : 0;
                wholeSquares += fit == WHOLE ? weights[row] * targets[row] * targets[row] : 0;
            }
        }
        rows += weights.length;
        int[] starts = series.blocks().starts();
        for (int block = 0; block < series.blocks().count(); block++) {
            addBlock(series, starts[block], starts[block + 1]);
        }
        Arrays.setAll(grams[WHOLE].values(), at -> 0);
        IntStream.range(0, FOLDS).forEach(fold -> Vectors.addScaled(grams[WHOLE].values(), 1, grams[fold].values()));
        return this;
    }

    int rows() {
        return rows;
    }

    /** How much the rows say of a column of the design. */
    double information(int column) {
        int place = places[column];
        return place < 0 || grams[WHOLE].get(place, place) < LEAST_PENALTY * totalWeight
                ? 0
                : grams[WHOLE].get(place, place);
    }

    /** @param penalties one for each column of the design; infinite for one that is left out */
    double[][] solve(double[] penalties) {
        return IntStream.rangeClosed(0, FOLDS)
                .mapToObj(fit -> solve(fit, penalties))
                .toArray(double[][]::new);
    }

    /** The weighted squares of every row's error under the fit that did not see it. */
    double heldOutLoss(double[] penalties) {
        double loss = unseenSquares;
        for (int fold = 0; fold < FOLDS; fold++) {
            double[] coefficients = solve(fold, penalties);
            double[] own = Indices.select(coefficients, columns);
            double[] gram = grams[fold].values();
            for (int j = 0, at = 0; j < own.length; j++, at++) {
                double cross = 0;
                for (int i = 0; i < j; i++) {
                    cross += gram[at++] * own[i];
                }
                loss += own[j] * (2 * cross + gram[at] * own[j]);
            }
            loss -= 2 * Vectors.dot(coefficients, unseen[fold]);
        }
        return loss;
    }

    /** Of the fit to all rows, with its penalty. */
    double loss(double[] penalties) {
        return wholeSquares - Vectors.dot(solve(WHOLE, penalties), seen[WHOLE]);
    }

    private double[] solve(int fit, double[] penalties) {
        int[] used = Arrays.stream(columns)
                .filter(column -> Double.isFinite(penalties[column]) && information(column) > 0)
                .toArray();
        Triangle system = Triangle.zeros(used.length);
        double[] all = grams[WHOLE].values();
        double[] own = grams[fit].values();
        for (int j = 0, at = 0; j < used.length; j++) {
            int start = Triangle.start(places[used[j]]);
            for (int i = 0; i <= j; i++) {
                int source = start + places[used[i]];
                system.values()[at++] = fit == WHOLE ? all[source] : all[source] - own[source];
            }
            system.values()[at - 1] += penalties[used[j]] + LEAST_PENALTY * totalWeight;
        }
        double[] coefficients = new double[places.length];
        Cholesky.attempt(system)
                .map(factor -> factor.solve(Indices.select(seen[fit], used)))
                .ifPresent(
                        solved -> IntStream.range(0, used.length).forEach(at -> coefficients[used[at]] = solved[at]));
        return coefficients;
    }

    private void addBlock(DrivenRows.Working series, int from, int to) {
        SparseRows design = series.design();
        double[] gram = grams[series.blocks().folds()[from]].values();
        double[] sums = new double[columns.length];
        int[] keys = new int[columns.length];
        double[] values = new double[columns.length];
        double weight = 0;
        for (int row = from; row < to; row++) {
            int count = 0;
            for (int at = design.starts()[row]; at < design.starts()[row + 1]; at++) {
                int place = places[design.keys()[at]];
                if (place >= 0) {
                    keys[count] = place;
                    values[count++] = design.values()[at];
                    sums[place] += series.weights()[row] * design.values()[at];
                }
            }
            addOuter(gram, series.weights()[row], keys, values, count);
            weight += series.weights()[row];
        }
        addOuter(gram, -1 / weight, Indices.range(sums.length), sums, sums.length);
        totalWeight += weight;
    }

    private static void addOuter(double[] gram, double weight, int[] keys, double[] values, int count) {
        for (int j = 0; j < count; j++) {
            int start = Triangle.start(keys[j]);
            double scale = weight * values[j];
            for (int i = 0; scale != 0 && i <= j; i++) {
                gram[start + keys[i]] += scale * values[i];
            }
        }
    }
}
