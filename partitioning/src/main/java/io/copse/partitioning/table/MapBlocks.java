package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.FOLDS;

import io.copse.kernels.data.Points;
import io.copse.partitioning.kdtree.KdTree;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Cuts a map into small blocks, whose rows share a fold. A row that is left out alone keeps its closest neighbours,
 * which flatters a model of clustered samples (Roberts et al., "Cross-validation strategies for data with temporal,
 * spatial, hierarchical, or phylogenetic structure", 2017).
 */
record MapBlocks(Place place, KdTree tree) implements Serializable {
    /** At most, of the sample. Larger blocks would tune the model for gaps that most maps do not have. */
    private static final int MAP_BLOCK_ROWS = 12;

    /** Empty if the places are too few to give each fold several blocks. */
    static Optional<MapBlocks> of(Place place, Block sample) {
        Points positions = place.positions(sample.rows().points());
        KdTree tree = KdTree.cut(positions, MAP_BLOCK_ROWS).tree();
        long used = IntStream.range(0, positions.count())
                .map(row -> tree.leafOf(positions, row))
                .distinct()
                .count();
        return used < 2 * FOLDS ? Optional.empty() : Optional.of(new MapBlocks(place, tree));
    }

    /** Neighbouring leaves have consecutive numbers, so each fold is spread evenly over the map. */
    Block refold(Block block) {
        Points positions = place.positions(block.rows().points());
        return new Block(
                block.rows(),
                IntStream.range(0, block.count())
                        .mapToLong(row -> Block.inFoldOf(tree.leafOf(positions, row), block.hashes()[row]))
                        .toArray());
    }
}
