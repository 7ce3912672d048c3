package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Neighbour;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.TreeScores;
import io.copse.partitioning.table.Period;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The families of an {@link Ensemble} that were trained. The shards are the first one's.
 *
 * @param trained their places in the ensemble
 * @param defersAtNewCodes false for a classifier of format version 2
 */
public record EnsembleHead(int[] trained, List<EncodingHead> members, boolean defersAtNewCodes)
        implements EncodingHead {
    @Override
    public void write(BinaryWriter out) {
        out.writeInts(trained);
        members.forEach(member -> member.write(out));
        out.writeBoolean(defersAtNewCodes);
    }

    /** The last member's, which know the most values for new. */
    @Override
    public Coordinates coordinates() {
        return members.get(members.size() - 1).coordinates();
    }

    @Override
    public int familyCount() {
        return members.stream().mapToInt(Head::familyCount).sum();
    }

    @Override
    public int shardCount() {
        return members.get(0).shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return members.get(0).route(queries);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return members.get(0).bytesWhenOpen(savedBytes);
    }

    @Override
    public Shard open(byte[] shard) {
        List<Shard> open = members.stream().map(member -> member.open(shard)).toList();
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return ask(member -> member.estimate(queries), queries);
            }

            @Override
            public List<LatentEstimate> estimateLater(Points queries, Period period) {
                return ask(member -> member.estimateLater(queries, period), queries);
            }

            @Override
            public Optional<TreeScores> trees(Points background, int[] playerOf) {
                return open.get(open.size() - 1).trees(background, playerOf);
            }

            @Override
            public List<Neighbour> neighbours(Points query, int count) {
                return open.get(0).neighbours(query, count);
            }

            private List<LatentEstimate> ask(Function<Shard, List<LatentEstimate>> question, Points queries) {
                List<LatentEstimate> families = open.stream()
                        .flatMap(member -> question.apply(member).stream())
                        .toList();
                int first = members.get(0).familyCount();
                if (defersAtNewCodes && members.size() > 1) {
                    families.subList(first, families.size())
                            .forEach(last -> deferAtNewCodes(last, families.subList(0, first), queries));
                }
                return families;
            }

            @Override
            public Optional<Matrix> correlation(Points queries, Blend blend) {
                return open.get(0)
                        .correlation(queries, blend.ofFirst(members.get(0).familyCount()));
            }
        };
    }

    /**
     * The last member relies on a code's effect, and the first never had it. For a new code the last moves to the first's
     * mean, by the share of its error that the lost effect then is.
     */
    private void deferAtNewCodes(LatentEstimate last, List<LatentEstimate> first, Points queries) {
        Coordinates coordinates = coordinates();
        for (int feature = 0; feature < coordinates.features(); feature++) {
            for (int query = 0; coordinates.isCode(feature) && query < last.mean().length; query++) {
                if (coordinates.isUnknown(feature, queries.get(query % queries.count(), feature))) {
                    double mean = 0;
                    for (LatentEstimate family : first) {
                        mean += family.mean()[query] / first.size();
                    }
                    double lost = coordinates.unknownVariance(feature);
                    last.mean()[query] += lost / (lost + last.totalVariance(query)) * (mean - last.mean()[query]);
                }
            }
        }
    }
}
