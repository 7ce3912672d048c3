package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Splits the logarithm of a rate among the features: each gets what it adds when it leaves its usual value, after those before it have.
 * The first also carries the usual rate.
 *
 * @param usual an encoded point of medians
 */
record RateEffects(int[] features, List<String> names, double[] usual) implements Serializable {
    /** Of the features that vary. */
    static RateEffects of(TrainingTable table) {
        int[] features = Arrays.stream(Feature.withRole(Feature.Role.COVARIATE, table.features()))
                .filter(feature -> table.least()[feature] < table.greatest()[feature])
                .toArray();
        Points sample = table.sample().rows().points();
        return new RateEffects(
                features,
                Arrays.stream(features)
                        .mapToObj(feature ->
                                "log_effect_" + table.features().get(feature).name())
                        .toList(),
                Vectors.of(
                        sample.dimensions(),
                        feature ->
                                Arrays.stream(sample.column(feature)).sorted().toArray()[sample.count() / 2]));
    }

    static RateEffects read(BinaryReader in) {
        double[] usual = in.readDoubles();
        return new RateEffects(in.readIndices(usual.length), in.readStrings(), usual);
    }

    void write(BinaryWriter out) {
        out.writeDoubles(usual);
        out.writeInts(features);
        out.writeStrings(names);
    }

    /** A part's variance is how much the families disagree on it. */
    List<LatentGaussians> at(
            Points queries, Function<Points, List<double[]>> families, RateBlend blend, double logUnit) {
        Points moved = new Points(
                Vectors.of(queries.values().length, at -> usual[at % usual.length]), queries.count(), usual.length);
        List<LatentGaussians> parts = new ArrayList<>();
        List<double[]> before = List.of();
        for (int feature : features) {
            IntStream.range(0, queries.count()).forEach(row -> moved.set(row, feature, queries.get(row, feature)));
            List<double[]> after = families.apply(moved);
            List<double[]> earlier = before;
            List<double[]> change = earlier.isEmpty()
                    ? after
                    : IntStream.range(0, after.size())
                            .mapToObj(at -> Vectors.plus(after.get(at), -1, earlier.get(at)))
                            .toList();
            double level = earlier.isEmpty() ? logUnit : -blend.level();
            parts.add(new LatentGaussians(
                    Arrays.stream(blend.rates(change, queries.count()))
                            .map(factor -> level + Math.log(factor))
                            .toArray(),
                    Vectors.of(queries.count(), row -> blend.disagreement(change, row)),
                    new double[queries.count()]));
            before = after;
        }
        return parts;
    }
}
