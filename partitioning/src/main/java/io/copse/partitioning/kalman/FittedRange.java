package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Pooling;
import io.copse.kernels.forecast.PowerScale;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.Readout;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.kernels.temporal.Structure;
import io.copse.partitioning.series.SeriesColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A fitted series, or one time range of it.
 *
 * @param origin the clock time that the rows count from
 * @param step the usual gap between rows, by which a forecast goes on
 * @param scale from the table's standardised labels to those of the rows
 * @param rows sorted by time, as a kernel takes them
 * @param surroundings one for each member; none for a whole series
 */
record FittedRange(
        int key,
        double origin,
        double step,
        PowerScale scale,
        Combination combination,
        Rows rows,
        List<RangeBoundary> surroundings) {
    /** Format version 1 had one model, and no root. */
    static FittedRange read(BinaryReader in, SeriesColumns columns, boolean versionOne) {
        int key = in.readInt();
        double origin = in.readDouble();
        double step = in.readDouble();
        PowerScale scale = versionOne ? new PowerScale(1, 0, in.readDouble(), in.readDouble()) : PowerScale.read(in);
        Combination combination = versionOne
                ? Combination.of(SeriesModel.read(in, columns.covariates()))
                : Combination.read(in, columns.covariates());
        Rows rows = Rows.read(in);
        in.require(
                rows.count() > 0
                        && rows.dimensions() == 1 + columns.covariates().size(),
                "a series of the wrong shape");
        List<RangeBoundary> surroundings = !in.readBoolean()
                ? List.of()
                : combination.members().stream()
                        .map(member ->
                                RangeBoundary.read(in, member.model().layout().width()))
                        .toList();
        return new FittedRange(key, origin, step, scale, combination, rows, surroundings);
    }

    void write(BinaryWriter out) {
        out.writeInt(key);
        out.writeDouble(origin);
        out.writeDouble(step);
        scale.write(out);
        combination.write(out);
        rows.write(out);
        out.writeBoolean(!surroundings.isEmpty());
        surroundings.forEach(known -> known.write(out));
    }

    /** One for each member. */
    List<Smoother> smoothers() {
        return IntStream.range(0, combination.members().size())
                .mapToObj(this::smoother)
                .toList();
    }

    Smoother smoother(int member) {
        SeriesModel model = combination.members().get(member).model();
        return surroundings.isEmpty() ? new Smoother(model, rows) : new Smoother(model, rows, surroundings.get(member));
    }

    /** The label's moments, at queries as the kernel takes them. */
    LatentGaussians predict(List<Smoother> smoothers, Pooling pooling, Points queries) {
        double last = rows.points().get(rows.count() - 1, Sampling.TIME);
        return pooling.widen(
                scale.restore(whole(smoothers, pooling, queries)),
                Vectors.of(queries.count(), query -> (queries.get(query, Sampling.TIME) - last) / step));
    }

    /** Under a root, each curve is what it adds to those before it, and the first takes the rest, so that they still sum to the mean. */
    List<LatentGaussians> components(List<Smoother> smoothers, SeriesHead head, Points queries) {
        List<LatentGaussians> parts = mix(smoothers, head.pooling(), queries, head.components()::blocksOf, false);
        double[] means =
                scale.restore(whole(smoothers, head.pooling(), queries)).mean();
        for (int query = 0; query < queries.count(); query++) {
            double sum = parts.get(0).mean()[query];
            for (LatentGaussians part : parts.subList(1, parts.size())) {
                double before = scale.restore(sum);
                sum += part.mean()[query];
                part.mean()[query] = scale.restore(sum) - before;
                means[query] -= part.mean()[query];
            }
            parts.get(0).mean()[query] = means[query];
            for (LatentGaussians part : parts) {
                part.variance()[query] *= Math.pow(scale.slope(sum), 2);
            }
        }
        return parts;
    }

    /** Of the labels at queries that follow the last row, by ascending time. The members' disagreement is an error that lasts. */
    Matrix covariance(List<Smoother> smoothers, Pooling pooling, Points queries) {
        double[] mean = whole(smoothers, pooling, queries).mean();
        double[] weights = weights(pooling);
        double total = Arrays.stream(weights).sum();
        Matrix covariance = Matrix.zeros(mean.length, mean.length);
        for (int member = 0; member < weights.length; member++) {
            Matrix own = smoothers.get(member).forecastCovariance(queries);
            double[] gaps = Vectors.plus(smoothers.get(member).predict(queries).mean(), -1, mean);
            double noise = combination.members().get(member).model().noiseVariance();
            for (int later = 0; later < mean.length; later++) {
                for (int earlier = 0; earlier < mean.length; earlier++) {
                    covariance.add(
                            earlier,
                            later,
                            weights[member]
                                    / total
                                    * (own.get(earlier, later)
                                            + gaps[earlier] * gaps[later]
                                            + (earlier == later ? noise : 0)));
                }
            }
        }
        return covariance;
    }

    FittedRange with(int newKey, Rows newRows) {
        return new FittedRange(newKey, origin, step, scale, combination, newRows, surroundings);
    }

    private double[] weights(Pooling pooling) {
        return combination.members().stream()
                .mapToDouble(member -> member.share() * pooling.weight(member.structure()))
                .toArray();
    }

    private LatentGaussians whole(List<Smoother> smoothers, Pooling pooling, Points queries) {
        return mix(smoothers, pooling, queries, model -> List.of(Readout.BlockRange.whole(model)), true)
                .get(0);
    }

    private List<LatentGaussians> mix(
            List<Smoother> smoothers,
            Pooling pooling,
            Points queries,
            Function<SeriesModel, List<Readout.BlockRange>> partsOf,
            boolean withNoise) {
        List<Combination.Member> members = combination.members();
        List<List<LatentGaussians>> byMember = new ArrayList<>();
        for (int member = 0; member < members.size(); member++) {
            SeriesModel model = members.get(member).model();
            double[] noise = Vectors.filled(queries.count(), withNoise ? model.noiseVariance() : 0);
            byMember.add(smoothers.get(member).predict(queries, partsOf.apply(model)).stream()
                    .map(posterior -> new LatentGaussians(posterior.mean(), posterior.variance(), noise))
                    .toList());
        }
        double[] weights = weights(pooling);
        List<LatentGaussians> parts = IntStream.range(0, byMember.get(0).size())
                .mapToObj(part -> LatentGaussians.mix(
                        byMember.stream().map(own -> own.get(part)).toList(), weights))
                .toList();
        for (int query = 0; query < queries.count(); query++) {
            // The prior of a line is vast, so a row without a time gets the mean and variance of the series' labels.
            if (members.get(0).structure() != Structure.GIVEN && !Double.isFinite(queries.get(query, Sampling.TIME))) {
                parts.get(0).variance()[query] = 1;
            }
        }
        return parts;
    }
}
