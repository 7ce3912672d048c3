package io.copse.partitioning.methods.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.ArrayList;
import java.util.List;

/**
 * The head of a model of local experts.
 *
 * @param shardTree cuts the space of the first design's embedding into shards
 */
record LocalHead(
        Coordinates coordinates, List<FamilyPrior> designs, KdTree shardTree, Calibration calibration, Novelty novelty)
        implements Head {

    static LocalHead read(BinaryReader in, List<ExpertFamily> families) {
        Coordinates coordinates = Coordinates.read(in);
        List<String> known =
                families.stream().map(family -> family.declaration().name()).toList();
        List<FamilyPrior> designs = new ArrayList<>();
        for (String name : in.readStrings()) {
            in.require(known.contains(name), "experts of the unknown family '" + name + "'");
            ExpertFamily family = families.get(known.indexOf(name));
            designs.add(new FamilyPrior(name, family.read(in), Fusion.named(in.readString()), in.readLong()));
        }
        return new LocalHead(
                coordinates, designs, KdTree.read(in), Calibration.read(in, designs.size()), Novelty.read(in));
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        out.writeStrings(designs.stream().map(FamilyPrior::family).toList());
        for (FamilyPrior design : designs) {
            design.prior().write(out);
            out.writeString(design.fusion().toString());
            out.writeLong(design.rows());
        }
        shardTree.write(out);
        calibration.write(out);
        novelty.write(out);
    }

    @Override
    public int shardCount() {
        return shardTree.leaves();
    }

    @Override
    public int[] route(Points queries) {
        int[] shards = new int[queries.count()];
        if (shardCount() > 1) {
            Points embedded = designs.get(0).prior().embed(coordinates.ofQueries(queries));
            for (int query = 0; query < shards.length; query++) {
                shards[query] = shardTree.leafOf(embedded, query);
            }
        }
        return shards;
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        long bytes = 2 * savedBytes;
        for (FamilyPrior design : designs) {
            CellShape shape = design.shape();
            long experts = (design.rows() / shape.maxRows() + 1) * shape.members();
            int rows = (int) Math.min(design.rows(), (long) shape.maxRows() * shape.correlationDegree());
            // About half of what a fit needs is scratch space.
            bytes += experts * design.prior().bytesToFit(rows) / 2;
        }
        return bytes;
    }

    @Override
    public Shard open(byte[] shard) {
        return new LocalShard(this, new BinaryReader(shard));
    }
}
