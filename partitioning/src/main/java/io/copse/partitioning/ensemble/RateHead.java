package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The families of an {@link Ensemble} that was fitted to rates, blended into one. The shards are the first member's.
 *
 * @param meanLabel of a row of the mean exposure and rate
 * @param dispersion that row's variance, over its squared mean
 * @param labels how the table standardised its labels
 */
record RateHead(
        List<Member> members,
        Exposure exposure,
        RateBlend blend,
        Objective objective,
        double meanLabel,
        double dispersion,
        RateDoubt doubt,
        LabelScale labels,
        RateEffects effects)
        implements EncodingHead {
    /** A Gaussian family's rate bends away from zero over this share of the mean. */
    private static final double SOFTNESS = 0.3;

    /**
     * One fit of a family.
     *
     * @param family its place in the ensemble
     * @param spread of the rates if it answers with standardised ones, and otherwise 0
     */
    record Member(int family, EncodingHead head, double spread) implements Serializable {
        double[] logRates(LatentEstimate estimate) {
            return Arrays.stream(estimate.mean())
                    .map(answer -> spread == 0
                            ? answer
                            : (1 + spread * answer + Math.hypot(1 + spread * answer, SOFTNESS)) / 2)
                    .map(Objective.FREQUENCY::link)
                    .toArray();
        }
    }

    /** After the empty list that tells it from an {@link EnsembleHead}. */
    static RateHead read(BinaryReader in, List<Family> families) {
        List<Member> members = Arrays.stream(in.readIndices(families.size()))
                .mapToObj(family -> new Member(family, families.get(family).readMember(in), in.readDouble()))
                .toList();
        in.require(!members.isEmpty(), "an ensemble without members");
        return new RateHead(
                members,
                new Exposure(in.readInt(), in.readDouble()),
                new RateBlend(
                        in.readDoubles(members.stream()
                                .mapToInt(member -> member.head.familyCount())
                                .sum()),
                        in.readDouble()),
                Objective.read(in),
                in.readDouble(),
                in.readDouble(),
                RateDoubt.read(in),
                new LabelScale(in.readDouble(), in.readDouble()),
                RateEffects.read(in));
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInts(new int[0]);
        out.writeInts(members.stream().mapToInt(Member::family).toArray());
        for (Member member : members) {
            member.head.write(out);
            out.writeDouble(member.spread);
        }
        out.writeInt(exposure.feature());
        out.writeDouble(exposure.mean());
        out.writeDoubles(blend.weights());
        out.writeDouble(blend.level());
        objective.write(out);
        DoubleStream.of(meanLabel, dispersion).forEach(out::writeDouble);
        doubt.write(out);
        DoubleStream.of(labels.center(), labels.spread()).forEach(out::writeDouble);
        effects.write(out);
    }

    RateHead with(RateBlend other) {
        return new RateHead(members, exposure, other, objective, meanLabel, dispersion, doubt, labels, effects);
    }

    @Override
    public Coordinates coordinates() {
        return members.get(members.size() - 1).head.coordinates();
    }

    @Override
    public int shardCount() {
        return members.get(0).head.shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return members.get(0).head.route(exposure.hidden(queries));
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return members.get(0).head.bytesWhenOpen(savedBytes);
    }

    @Override
    public List<String> componentNames() {
        return effects.names();
    }

    @Override
    public boolean componentsAddUp() {
        return false;
    }

    @Override
    public Shard open(byte[] shard) {
        List<Shard> open =
                members.stream().map(member -> member.head.open(shard)).toList();
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return List.of(RateHead.this.estimate(logRates(open, queries), queries));
            }

            @Override
            public List<LatentGaussians> components(Points queries) {
                return effects.at(
                        queries, points -> logRates(open, points), blend, Math.log(meanLabel / exposure.mean()));
            }
        };
    }

    /** By family. One without weight is not asked, and has none. */
    private List<double[]> logRates(List<Shard> open, Points queries) {
        Points hidden = exposure.hidden(queries);
        List<double[]> logRates = new ArrayList<>();
        for (int at = 0; at < members.size(); at++) {
            Member member = members.get(at);
            int families = member.head.familyCount();
            boolean asked = Arrays.stream(blend.weights(), logRates.size(), logRates.size() + families)
                    .anyMatch(weight -> weight > 0);
            logRates.addAll(
                    asked
                            ? open.get(at).estimate(hidden).stream()
                                    .map(member::logRates)
                                    .toList()
                            : Collections.nCopies(families, new double[0]));
        }
        return logRates;
    }

    /** Of standardised labels. Events add up, so their variance grows with the exposure, as their mean does. */
    LatentEstimate estimate(List<double[]> logRates, Points queries) {
        double[] sizes = exposure.sizes(queries);
        double[] doubts = doubt.at(exposure.hidden(queries), coordinates());
        double[] rates = blend.rates(logRates, sizes.length);
        LatentGaussians relative = new LatentGaussians(
                Vectors.of(sizes.length, row -> sizes[row] * rates[row]),
                Vectors.of(
                        sizes.length,
                        row -> Math.pow(sizes[row] * rates[row], 2)
                                * (doubts[row] + blend.disagreement(logRates, row))),
                Vectors.of(sizes.length, row -> dispersion * sizes[row] * objective.variance(rates[row])));
        return LatentEstimate.of(relative.rescale(labels.standardise(0), meanLabel / labels.spread()));
    }
}
