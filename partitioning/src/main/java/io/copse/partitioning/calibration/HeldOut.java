package io.copse.partitioning.calibration;

import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Training rows with standardised labels, and what each family made of them when they were left out.
 *
 * @param labels if the estimates have several outputs, the number of each row's class
 * @param hashes as in a {@link Block}; where nothing needs to recognise the rows, their positions
 */
public record HeldOut(double[] labels, double[] weights, long[] hashes, List<LatentEstimate> estimates)
        implements Serializable {
    public HeldOut(double[] labels, double[] weights, List<LatentEstimate> estimates) {
        this(labels, weights, LongStream.range(0, labels.length).toArray(), estimates);
    }

    public static HeldOut of(Rows rows, LatentEstimate leftOut) {
        return new HeldOut(rows.labels(), rows.weights(), List.of(leftOut));
    }

    public static HeldOut of(Block rows, List<LatentEstimate> estimates) {
        return new HeldOut(rows.rows().labels(), rows.rows().weights(), rows.hashes(), estimates);
    }

    /** From predictive variances that include each row's own noise. */
    public static HeldOut of(double[] labels, double[] mean, double[] variance) {
        Rows rows = Rows.unweighted(Points.zeros(labels.length, 0), labels);
        return of(rows, LatentEstimate.of(new Posterior(mean, variance, variance), 0, 0));
    }

    /** At least one part. */
    public static HeldOut concat(List<HeldOut> parts) {
        double[] labels = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.labels))
                .toArray();
        double[] weights = parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.weights))
                .toArray();
        List<LatentEstimate> estimates = parts.get(0).estimates.stream()
                .map(family -> LatentEstimate.zeros(labels.length, family.outputs(), 0))
                .toList();
        int at = 0;
        for (HeldOut part : parts) {
            for (int row = 0; row < part.count(); row++, at++) {
                for (int family = 0; family < estimates.size(); family++) {
                    estimates.get(family).set(at, part.estimates.get(family), row);
                }
            }
        }
        long[] hashes =
                parts.stream().flatMapToLong(part -> Arrays.stream(part.hashes)).toArray();
        return new HeldOut(labels, weights, hashes, estimates);
    }

    /** Each part's rows among those that all parts have, in the order of the first. */
    public static List<HeldOut> common(List<HeldOut> parts) {
        List<Map<Long, Integer>> places = parts.stream()
                .map(part -> IntStream.range(0, part.count())
                        .boxed()
                        .collect(Collectors.toMap(row -> part.hashes[row], row -> row, Math::min)))
                .toList();
        long[] shared = Arrays.stream(parts.get(0).hashes)
                .filter(hash -> places.stream().allMatch(part -> part.containsKey(hash)))
                .toArray();
        return IntStream.range(0, parts.size())
                .mapToObj(part -> parts.get(part)
                        .select(Arrays.stream(shared)
                                .mapToInt(hash -> places.get(part).getOrDefault(hash, 0))
                                .toArray()))
                .toList();
    }

    /** The rows that all parts have, with the first one's labels and every one's estimates. */
    public static HeldOut join(List<HeldOut> parts) {
        List<HeldOut> aligned = common(parts);
        HeldOut first = aligned.get(0);
        return new HeldOut(
                first.labels,
                first.weights,
                first.hashes,
                aligned.stream().flatMap(part -> part.estimates.stream()).toList());
    }

    public HeldOut select(int[] rows) {
        List<LatentEstimate> selected = estimates.stream()
                .map(family -> {
                    LatentEstimate part = LatentEstimate.zeros(rows.length, family.outputs(), 0);
                    IntStream.range(0, rows.length).forEach(at -> part.set(at, family, rows[at]));
                    return part;
                })
                .toList();
        return new HeldOut(
                Indices.select(labels, rows), Indices.select(weights, rows), Indices.select(hashes, rows), selected);
    }

    /** With a row for each output of each of these, labelled by whether it has that class. */
    public HeldOut byOutput() {
        return byOutput(Indicators.plain(labels, estimates.get(0).outputs()));
    }

    /** The same with the given labels. */
    public HeldOut byOutput(double[] indicators) {
        return indicators.length == count()
                ? this
                : new HeldOut(
                        indicators,
                        Vectors.of(indicators.length, at -> weights[at % count()]),
                        estimates.stream().map(family -> family.ofOutputs(1)).toList());
    }

    /** The weighted mean loss of a blend of the estimates, which are the objective's scores. It is 0 without rows. */
    public double loss(Objective objective, Blend blend) {
        HeldOut flat = byOutput();
        return IntStream.range(0, flat.count())
                .mapToDouble(at ->
                        flat.weights[at] * objective.loss(flat.labels[at], objective.mean(blend.meanAt(estimates, at))))
                .average()
                .orElse(0);
    }

    public int count() {
        return labels.length;
    }
}
