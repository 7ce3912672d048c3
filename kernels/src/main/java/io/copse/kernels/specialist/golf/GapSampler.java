package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Samples the field and the complete grid given the parameters. A value of partial trust is its cell plus further noise,
 * so every cell of the complete grid has the same noise, as the factors' independence requires.
 */
final class GapSampler {
    private final double[] values;
    private final double[] trust;
    private final int[] unknown;
    private final double[] cells;

    /** The start must equal the values wherever they are fully trusted. */
    GapSampler(double[] values, double[] trust, double[] start) {
        this.values = values.clone();
        this.trust = trust;
        unknown =
                IntStream.range(0, trust.length).filter(cell -> trust[cell] < 1).toArray();
        cells = start.clone();
    }

    /** The complete grid, which every sweep changes. */
    double[] cells() {
        return cells;
    }

    /** Takes a further mean off the values and the cells. */
    void lower(double[] change) {
        Vectors.addScaled(values, -1, change);
        Vectors.addScaled(cells, -1, change);
    }

    int partialCount() {
        return (int) Arrays.stream(unknown).filter(cell -> trust[cell] > 0).count();
    }

    /** What the values of partial trust say about the noise. */
    double partialSquares() {
        return Arrays.stream(unknown)
                .mapToDouble(cell ->
                        (values[cell] - cells[cell]) * (values[cell] - cells[cell]) * trust[cell] / (1 - trust[cell]))
                .sum();
    }

    /**
     * Draws the field and the gaps once, and then mirrors each in turn about its conditional mean (Adler's overrelaxation,
     * taken to its limit). That keeps the posterior, and crosses a wide gap in a straight run where draws would wander.
     *
     * @param visitor is shown each field, and must not keep it
     */
    void sweep(
            GolfProcess process,
            GolfLoadings loadings,
            double noise,
            int reflections,
            SplittableRandom random,
            Consumer<double[]> visitor) {
        double[] field = process.draw(cells, loadings, noise, random);
        visitor.accept(field);
        for (int cell : unknown) {
            cells[cell] = expected(cell, field) + Math.sqrt(noise * (1 - trust[cell])) * random.nextGaussian();
        }
        for (int reflection = 0; reflection < reflections; reflection++) {
            double[] mean = process.smooth(cells, loadings);
            for (int cell = 0; cell < field.length; cell++) {
                field[cell] = 2 * mean[cell] - field[cell];
            }
            visitor.accept(field);
            for (int cell : unknown) {
                cells[cell] = 2 * expected(cell, field) - cells[cell];
            }
        }
    }

    private double expected(int cell, double[] field) {
        return field[cell] + trust[cell] * (values[cell] - field[cell]);
    }
}
