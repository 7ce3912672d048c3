package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import java.util.Arrays;

/**
 * The posterior of every cell. Between the lines it is interpolated, beyond them it stays as at the edge, and in both cases
 * the variance grows by what the field's variogram says.
 *
 * @param noise the variance of a label of weight 1 about the field
 */
public record FilledGrid(double[][] lines, float[] means, float[] variances, LagVariogram[] variograms, double noise) {
    /** From the chains' pooled draws.
     *
     * @param weight that of a fully observed cell */
    public static FilledGrid of(double[][] lines, GolfDraws draws, double weight) {
        float[] means = new float[GappyGrid.stride(lines, lines.length)];
        float[] variances = new float[means.length];
        for (int cell = 0; cell < means.length; cell++) {
            means[cell] = (float) draws.mean(cell);
            variances[cell] = (float) draws.variance(cell);
        }
        return new FilledGrid(lines, means, variances, draws.variograms(), weight * draws.noise());
    }

    public static FilledGrid read(BinaryReader in, double[][] lines) {
        int cells = GappyGrid.stride(lines, lines.length);
        return new FilledGrid(
                lines,
                in.readFloats(cells),
                in.readFloats(cells),
                Arrays.stream(lines).map(axis -> LagVariogram.read(in)).toArray(LagVariogram[]::new),
                in.readDouble());
    }

    /** All but the lines. */
    public void write(BinaryWriter out) {
        out.writeFloats(means);
        out.writeFloats(variances);
        Arrays.stream(variograms).forEach(variogram -> variogram.write(out));
        out.writeDouble(noise);
    }

    /** What is known of standardised labels where there are none. */
    public static LatentEstimate unknown(int count) {
        return LatentEstimate.of(
                new Posterior(new double[count], Vectors.filled(count, 1), Vectors.filled(count, 1)), 0, 0);
    }

    /** The places have a coordinate for each axis. */
    public LatentEstimate estimate(Points places) {
        LatentEstimate estimate = unknown(places.count());
        Arrays.fill(estimate.noise(), noise);
        for (int query = 0; query < places.count(); query++) {
            int row = query;
            double[] place = Vectors.of(lines.length, axis -> places.get(row, axis));
            if (Arrays.stream(place).allMatch(Double::isFinite)) {
                interpolate(place, estimate, query);
            }
        }
        return estimate;
    }

    private void interpolate(double[] place, LatentEstimate estimate, int query) {
        int upperCorner = 0;
        double[] lowerShares = new double[lines.length];
        double variance = 0;
        for (int axis = 0, stride = 1; axis < lines.length; stride *= lines[axis++].length) {
            int upper = GridLines.near(lines[axis], place[axis]);
            double after = lines[axis][upper] - place[axis];
            upperCorner += upper * stride;
            if (upper > 0 && after > 0) {
                double before = place[axis] - lines[axis][upper - 1];
                lowerShares[axis] = after / (before + after);
                variance += variograms[axis].interpolationError(before, after);
            } else {
                variance += variograms[axis].change(Math.abs(after));
            }
        }
        double mean = 0;
        for (int corner = 0; corner < (1 << lines.length); corner++) {
            int cell = upperCorner;
            double share = 1;
            for (int axis = 0, stride = 1; axis < lines.length; stride *= lines[axis++].length) {
                boolean lower = ((corner >> axis) & 1) == 1;
                cell -= lower ? stride : 0;
                share *= lower ? lowerShares[axis] : 1 - lowerShares[axis];
            }
            if (share > 0) {
                mean += share * means[cell];
                variance += share * variances[cell];
            }
        }
        estimate.mean()[query] = mean;
        estimate.variance()[query] = variance;
        estimate.priorVariance()[query] = Math.max(1, variance);
    }
}
