package io.copse.partitioning.specialist.hierarchical;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.hierarchical.HierarchicalGp;
import io.copse.kernels.specialist.hierarchical.HierarchyNode;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One subtree. It is stored as its distinct rows and then its tree from the root down, with messages for the rest. */
final class HierarchicalShard implements Shard {
    private final HierarchicalHead head;
    private final HierarchicalGp gp;

    HierarchicalShard(HierarchicalHead head, BinaryReader in) {
        this.head = head;
        Rows rows = Rows.read(in);
        in.require(rows.dimensions() == head.coordinates().dimensions(), "rows of the wrong width");
        gp = new HierarchicalGp(head.base(), HierarchyNode.read(in, rows.count(), rows.dimensions()), rows);
    }

    static byte[] save(Rows rows, HierarchyNode tree) {
        BinaryWriter out = new BinaryWriter();
        rows.write(out);
        tree.write(out);
        return out.toBytes();
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        return List.of(LatentEstimate.of(
                gp.predict(head.place(queries)), head.base().kernel().noiseVariance(), 0));
    }

    @Override
    public Optional<Matrix> drawScores(Points queries, int draws, long seed) {
        Points placed = head.place(queries);
        int[] leaves = gp.leavesOf(placed);
        int crowd = Arrays.stream(
                        Indices.group(leaves, Arrays.stream(leaves).max().orElse(0) + 1))
                .mapToInt(inLeaf -> inLeaf.length)
                .max()
                .orElseThrow();
        if (crowd > Limits.JOINT_SAMPLE_ROWS) {
            throw new InvalidInputException(crowd + " of the rows to sample fall in one leaf of the tree, and the limit"
                    + " is " + Limits.JOINT_SAMPLE_ROWS + ". Sample a coarser grid, or train with a lower"
                    + " maxExpertRows (--max-expert-rows).");
        }
        double[] scales = Arrays.stream(gp.predict(placed).variance())
                .map(variance -> 1 / Math.sqrt(variance + head.base().landmarkNoise()))
                .toArray();
        return Optional.of(gp.drawErrors(placed, draws, seed).scaleRows(scales));
    }
}
