package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Points;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The head of a model of local experts.
 *
 * @param shardTree cuts the space of the first family's embedding into shards
 */
record LocalHead(Coordinates coordinates, List<FamilyPrior> priors, KdTree shardTree) implements EncodingHead {

    /** The saved form, the rows, and saved posteriors laid out to answer. */
    private static final int OPEN_BYTES_PER_SAVED = 4;

    static LocalHead read(
            BinaryReader in, List<ExpertFamily> families, BiFunction<ExpertFamily, BinaryReader, ExpertPrior> reader) {
        Coordinates coordinates = Coordinates.read(in);
        List<String> known =
                families.stream().map(family -> family.declaration().name()).toList();
        List<FamilyPrior> priors = new ArrayList<>();
        for (String name : in.readStrings()) {
            in.require(known.contains(name), "experts of the unknown family '" + name + "'");
            ExpertFamily family = families.get(known.indexOf(name));
            priors.add(new FamilyPrior(
                    name, reader.apply(family, in), Fusion.named(in.readString()), in.readLong(), Indicators.NONE));
        }
        return new LocalHead(coordinates, priors, KdTree.read(in));
    }

    LocalHead forClasses(Indicators classes) {
        return new LocalHead(
                coordinates,
                priors.stream().map(prior -> prior.forClasses(classes)).toList(),
                shardTree);
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        out.writeStrings(priors.stream().map(FamilyPrior::family).toList());
        for (FamilyPrior familyPrior : priors) {
            familyPrior.prior().write(out);
            out.writeString(familyPrior.fusion().toString());
            out.writeLong(familyPrior.rows());
        }
        shardTree.write(out);
    }

    @Override
    public int familyCount() {
        return priors.size();
    }

    @Override
    public int shardCount() {
        return shardTree.leaves();
    }

    @Override
    public int[] route(Points queries) {
        int[] shards = new int[queries.count()];
        if (shardCount() > 1) {
            Points embedded = priors.get(0).prior().embed(coordinates.ofQueries(queries));
            for (int query = 0; query < shards.length; query++) {
                shards[query] = shardTree.leafOf(embedded, query);
            }
        }
        return shards;
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        long bytes = OPEN_BYTES_PER_SAVED * savedBytes;
        for (FamilyPrior familyPrior : priors) {
            if (familyPrior.prior().savesPosterior()) {
                continue;
            }
            CellShape shape = familyPrior.shape();
            long experts = (familyPrior.rows() / shape.maxRows() + 1) * shape.members();
            int rows = (int) Math.min(familyPrior.rows(), (long) shape.maxRows() * shape.correlationDegree());
            // About half of what a fit needs is scratch space.
            bytes += experts * familyPrior.prior().bytesToFit(rows) / 2;
        }
        return bytes;
    }

    @Override
    public Shard open(byte[] shard) {
        return new LocalShard(this, new BinaryReader(shard));
    }
}
