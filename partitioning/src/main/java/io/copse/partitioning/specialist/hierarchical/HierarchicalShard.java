package io.copse.partitioning.specialist.hierarchical;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.hierarchical.HierarchicalGp;
import io.copse.kernels.specialist.hierarchical.HierarchyNode;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One subtree. It is stored as its distinct rows, the labels of any further outputs, and then its tree from the root down, with messages for the rest. */
final class HierarchicalShard implements Shard {
    private final HierarchicalHead head;
    private final HierarchicalGp gp;

    HierarchicalShard(HierarchicalHead head, BinaryReader in) {
        this.head = head;
        Rows first = Rows.read(in);
        double[] labels = Stream.concat(
                        Stream.of(first.labels()),
                        IntStream.range(1, head.outputs()).mapToObj(output -> in.readDoubles(first.count())))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        Rows rows = new Rows(first.points(), labels, first.weights());
        in.require(rows.dimensions() == head.coordinates().dimensions(), "rows of the wrong width");
        gp = new HierarchicalGp(head.base(), HierarchyNode.read(in, rows), rows);
    }

    static byte[] save(Rows rows, HierarchyNode tree) {
        BinaryWriter out = new BinaryWriter();
        rows.output(0).write(out);
        IntStream.range(1, rows.outputs())
                .forEach(output -> out.writeDoubles(rows.output(output).labels()));
        tree.write(out);
        return out.toBytes();
    }

    /** A copy of some queries' posterior of one output. */
    static Posterior outputOf(Posterior all, int output, int[] queries) {
        int first = output * all.variance().length;
        return new Posterior(
                Vectors.of(queries.length, at -> all.mean()[first + queries[at]]),
                Indices.select(all.variance(), queries),
                Indices.select(all.priorVariance(), queries));
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        Posterior all = gp.predict(head.place(queries));
        return List.of(LatentEstimate.sideBySide(IntStream.range(0, head.outputs())
                .mapToObj(output -> LatentEstimate.of(
                        outputOf(all, output, Indices.range(queries.count())),
                        head.base().kernel().noiseVariance(),
                        0))
                .toList()));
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
