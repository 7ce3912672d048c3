package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Local experts on the label's chosen scale, and the global family if it was trained.
 *
 * @param coordinates the global family's: those of the local experts, and the effects of any codes
 * @param restorers one for each local family
 */
record AutoHead(
        EncodingHead local, Coordinates coordinates, List<MeanRestorer> restorers, List<GlobalFamily.Predictor> global)
        implements EncodingHead {
    static AutoHead read(BinaryReader in, LocalExperts experts, GlobalFamily family) {
        EncodingHead local = experts.read(in);
        LabelWarp warp = LabelWarp.read(in);
        List<MeanRestorer> restorers = Stream.generate(() -> new MeanRestorer(warp, in.readDouble(), in.readDouble()))
                .limit(local.familyCount())
                .toList();
        if (!in.readBoolean()) {
            return new AutoHead(local, local.coordinates(), restorers, List.of());
        }
        Coordinates coordinates = local.coordinates().withCodes(in);
        return new AutoHead(local, coordinates, restorers, List.of(family.read(in, coordinates)));
    }

    @Override
    public void write(BinaryWriter out) {
        local.write(out);
        restorers.get(0).warp().write(out);
        for (MeanRestorer restorer : restorers) {
            out.writeDouble(restorer.intercept());
            out.writeDouble(restorer.slope());
        }
        out.writeBoolean(!global.isEmpty());
        for (GlobalFamily.Predictor predictor : global) {
            coordinates.writeCodes(out);
            predictor.write(out);
        }
    }

    @Override
    public int familyCount() {
        return restorers.size() + global.size();
    }

    @Override
    public int shardCount() {
        return local.shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return local.route(queries);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return local.bytesWhenOpen(savedBytes);
    }

    @Override
    public Shard open(byte[] shard) {
        Shard experts = local.open(shard);
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                List<LatentEstimate> families =
                        join(experts.estimate(queries), predictor -> predictor.estimate(queries, coordinates()));
                deferAtNewCodes(families, queries);
                return families;
            }

            /** The local experts' alone, as the global family has none. */
            @Override
            public Optional<Matrix> correlation(Points queries, Blend blend) {
                return experts.correlation(queries, blend.ofFirst(restorers.size()));
            }
        };
    }

    /**
     * The global family leans on a code's effect, and the local ones never had it. For a new code it moves to their mean,
     * by the share of its error that the lost effect then is.
     */
    private void deferAtNewCodes(List<LatentEstimate> families, Points queries) {
        List<LatentEstimate> local = families.subList(0, restorers.size());
        for (int feature = 0; feature < coordinates.features(); feature++) {
            if (!coordinates.isCode(feature)) {
                continue;
            }
            for (int query = 0; query < queries.count(); query++) {
                if (coordinates.isUnknown(feature, queries.get(query, feature))) {
                    double mean = 0;
                    for (LatentEstimate family : local) {
                        mean += family.mean()[query] / local.size();
                    }
                    LatentEstimate leaning = families.get(local.size());
                    double lost = coordinates.unknownVariance(feature);
                    leaning.mean()[query] +=
                            lost / (lost + leaning.totalVariance(query)) * (mean - leaning.mean()[query]);
                }
            }
        }
    }

    /** The local families' estimates on the label's scale, and then the global one. */
    List<LatentEstimate> join(List<LatentEstimate> warped, Function<GlobalFamily.Predictor, LatentEstimate> ask) {
        return Stream.concat(
                        IntStream.range(0, restorers.size())
                                .mapToObj(family -> restorers.get(family).restore(warped.get(family))),
                        global.stream().map(ask))
                .toList();
    }
}
