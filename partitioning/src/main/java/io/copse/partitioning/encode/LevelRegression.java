package io.copse.partitioning.encode;

import static io.copse.kernels.Defaults.Encoding.USEFUL_ERROR_SHARE;
import static io.copse.kernels.Defaults.Encoding.WITHIN_SHARE;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.BlockLikelihood;
import io.copse.kernels.gp.DenseGp;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Predicts a level's place from coordinates that describe the level rather than the row, such as a site's altitude. */
final class LevelRegression implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int LEAST_LEVELS = 7;
    private static final int MOST_LEVELS = 256;
    private static final int MOST_PREDICTORS = 8;

    /** The kernel is learned on this many levels at most, as each evaluation is cubic in them. */
    private static final int SEARCH_LEVELS = 96;

    private static final int EVALUATIONS = 25;

    private final int[] predictors;
    private final Kernel kernel;
    private final Rows levels;
    private transient volatile @Nullable DenseGp gp;

    private LevelRegression(int[] predictors, Kernel kernel, Rows levels) {
        this.predictors = predictors;
        this.kernel = kernel;
        this.levels = levels;
    }

    /** Empty unless some of the candidate coordinates are nearly constant within levels and predict their places. */
    static Optional<LevelRegression> of(RandomEffect term, double[] places, Points placed, int[] candidates) {
        int[][] members = Indices.group(term.slotOfRow, places.length);
        int[] heaviest = Arrays.stream(Indices.ascending(Vectors.of(places.length, slot -> -term.slotWeights[slot])))
                .filter(slot -> members[slot].length > 0)
                .limit(MOST_LEVELS)
                .toArray();
        if (heaviest.length < LEAST_LEVELS) {
            return Optional.empty();
        }
        int[][] rowsOfLevels =
                Arrays.stream(heaviest).mapToObj(slot -> members[slot]).toArray(int[][]::new);
        double[] shares = Vectors.of(candidates.length, index -> withinShare(placed, candidates[index], rowsOfLevels));
        int[] predictors = Arrays.stream(Indices.ascending(shares))
                .filter(index -> shares[index] <= WITHIN_SHARE)
                .limit(MOST_PREDICTORS)
                .map(index -> candidates[index])
                .toArray();
        Points sites = Points.zeros(heaviest.length, predictors.length);
        Arrays.setAll(
                sites.values(),
                at -> meanOf(placed, predictors[at % predictors.length], rowsOfLevels[at / predictors.length]));
        Rows levels = Rows.unweighted(sites, Indices.select(places, heaviest));
        if (predictors.length == 0 || !(meanSquare(levels.labels()) > 0)) {
            return Optional.empty();
        }
        return Optional.of(new LevelRegression(predictors, learnKernel(levels), levels))
                .filter(regression -> regression.leaveOneOutError() < USEFUL_ERROR_SHARE * regression.meanSquare());
    }

    static LevelRegression read(BinaryReader in) {
        int[] predictors = in.readInts();
        in.require(predictors.length > 0 && predictors.length <= MOST_PREDICTORS, "a wrong number of level predictors");
        Kernel kernel = Kernel.read(in, predictors.length);
        Rows levels = Rows.read(in);
        in.require(
                levels.dimensions() == predictors.length && levels.count() > 0 && levels.count() <= MOST_LEVELS,
                "a regression on levels of the wrong size");
        return new LevelRegression(predictors, kernel, levels);
    }

    void write(BinaryWriter out) {
        out.writeInts(predictors);
        kernel.write(out);
        levels.write(out);
    }

    /** Whether every predictor is one of so many coordinates. */
    boolean fits(int dimensions) {
        return Arrays.stream(predictors).allMatch(predictor -> predictor >= 0 && predictor < dimensions);
    }

    double[] predict(Points placed) {
        return gp().predict(placed.columns(predictors)).mean();
    }

    /** The error of placing every level at zero. */
    double meanSquare() {
        return meanSquare(levels.labels());
    }

    double leaveOneOutError() {
        return meanSquare(Vectors.plus(
                levels.labels(),
                -1,
                gp().leaveOneOut(Indices.range(levels.count())).mean()));
    }

    private DenseGp gp() {
        DenseGp conditioned = gp;
        if (conditioned == null) {
            conditioned = DenseGp.of(kernel, levels);
            gp = conditioned;
        }
        return conditioned;
    }

    private static Kernel learnKernel(Rows levels) {
        double variance = meanSquare(levels.labels());
        int dimensions = levels.dimensions();
        Kernel start = Kernel.of(
                Factor.of(
                        Form.MATERN52, Indices.range(dimensions), Vectors.filled(dimensions, Math.log(dimensions) / 2)),
                variance / 2,
                variance / 2);
        Rows searched = levels.select(Indices.range(Math.min(SEARCH_LEVELS, levels.count())));
        return new BlockLikelihood(List.of(searched), variance / 1000, 1, 1).maximise(start, start, EVALUATIONS);
    }

    /** A coordinate's variance within levels over its whole variance; NaN if it is constant or no level repeats. */
    private static double withinShare(Points placed, int coordinate, int[][] rowsOfLevels) {
        double within = 0;
        int count = 0;
        double[] means = new double[rowsOfLevels.length];
        for (int level = 0; level < means.length; level++) {
            means[level] = meanOf(placed, coordinate, rowsOfLevels[level]);
            for (int row : rowsOfLevels[level]) {
                double gap = placed.get(row, coordinate) - means[level];
                within += gap * gap;
            }
            count += rowsOfLevels[level].length;
        }
        within /= count - means.length;
        return within / (within + Math.pow(Spread.of(means).deviation(), 2));
    }

    private static double meanOf(Points placed, int coordinate, int[] rows) {
        double sum = 0;
        for (int row : rows) {
            sum += placed.get(row, coordinate);
        }
        return sum / rows.length;
    }

    private static double meanSquare(double[] values) {
        return Vectors.dot(values, values) / values.length;
    }
}
