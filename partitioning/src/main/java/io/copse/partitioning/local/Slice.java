package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.partitioning.kdtree.Box;
import io.copse.partitioning.kdtree.Cells;
import io.copse.partitioning.kdtree.Overlap;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Copies;
import io.copse.partitioning.table.FoldPlan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One task's share of a shard's experts, fitted. A small data set has fewer shards than there are cores, so a shard can
 * be cut into several slices; each sees all its rows and arrives at the same cells.
 *
 * @param rows the shard's own rows and then its halo; only slice 0 carries them on
 * @param ownedRows counts every copy, though {@code rows} has them collapsed
 * @param trialRows the rows whose leave-one-out predictions will calibrate the model
 */
record Slice(
        int shard,
        int index,
        Rows rows,
        int ownedRows,
        int[] trialRows,
        long[] trialHashes,
        double[] trialWeights,
        List<LayerSlice> layers)
        implements Serializable {

    /**
     * Fits one slice.
     *
     * @param trials the rows to predict by leave-one-out
     */
    record SliceFitter(List<FamilyPrior> priors, int dimensions, int slices, FoldPlan.TrialRows trials, long seed)
            implements Serializable {

        Slice fit(int group, List<Sharding.Piece> pieces) {
            int shard = group / slices;
            int index = group % slices;
            List<Block> arrived = pieces.stream().map(Sharding.Piece::owned).toList();
            Copies copies = Copies.of(arrived, dimensions);
            Block owned = copies.distinct();
            Block halo = Copies.of(pieces.stream().map(Sharding.Piece::halo).toList(), dimensions)
                    .distinct();
            Rows rows = Rows.concat(List.of(owned.rows(), halo.rows()));
            int ownedRows = owned.count();
            if (ownedRows == 0) {
                // Only a shard of identical points can be left empty. A row without weight makes its experts priors.
                rows = new Rows(Points.zeros(1, dimensions), new double[1], new double[] {Math.ulp(1.0)});
            }
            int[] trialRows = trials.among(owned);
            List<LayerSlice> layers = new ArrayList<>();
            for (FamilyPrior familyPrior : priors) {
                long layerSeed = Hashes.combine(Hashes.combine(seed, Hashes.of(familyPrior.family())), shard);
                layers.add(fitLayer(familyPrior, rows, Math.max(1, ownedRows), trialRows, index, layerSeed));
            }
            return new Slice(
                    shard,
                    index,
                    index == 0 ? rows : rows.select(new int[0]),
                    arrived.stream().mapToInt(Block::count).sum(),
                    trialRows,
                    Indices.select(owned.hashes(), trialRows),
                    copies.singleWeightsOf(trialRows),
                    layers);
        }

        private LayerSlice fitLayer(
                FamilyPrior familyPrior, Rows rows, int ownedRows, int[] trialRows, int index, long layerSeed) {
            Rows embedded = rows.at(familyPrior.prior().embed(rows.points()));
            Overlap overlap = new Overlap(
                    embedded.points(), ownedRows, familyPrior.shape().maxRows());
            Cells cells = overlap.cells();
            Points trialPoints = embedded.points().select(trialRows);
            int[][] slotsByCell = familyPrior.slotsByCell(cells, trialPoints);
            int members = familyPrior.shape().members();
            long experts = (long) cells.count() * members;
            int end = (int) (experts * (index + 1) / slices);
            List<FittedExpert> fitted = new ArrayList<>();
            for (int next = (int) (experts * index / slices); next < end; ) {
                int cell = next / members;
                int[] cellRows = overlap.rowsOf(cell, familyPrior.shape().correlationDegree());
                Box reach = familyPrior.reach(() -> embedded.points().select(cellRows));
                int[] slots = familyPrior.answered(slotsByCell[cell], cells, trialPoints, reach);
                CellTrial trial = CellTrial.of(
                        Indices.select(trialRows, familyPrior.queriesOf(slots, cells)),
                        cellRows,
                        overlap.own(cell).length,
                        embedded.points());
                Rows selected = familyPrior.classes().standardised(embedded.select(trial.cellRows()));
                for (; next < end && next / members == cell; next++) {
                    int member = next % members;
                    TrainedExpert expert = familyPrior
                            .prior()
                            .fit(
                                    selected,
                                    trial.examined(),
                                    member,
                                    Hashes.combine(Hashes.combine(layerSeed, cell), member));

                    fitted.add(new FittedExpert(
                            BinaryWriter.bytesOf(expert::write),
                            member == 0 ? trial.cellRows() : new int[0],
                            reach,
                            trial.ask(expert),
                            trial.inSampleOf(expert),
                            expert.warnings()));
                }
            }
            int largestCell = IntStream.range(0, cells.count())
                    .map(cell -> overlap.own(cell).length)
                    .max()
                    .orElseThrow();
            return new LayerSlice(cells, largestCell, fitted);
        }
    }

    /** A run of one layer's experts, cell by cell and member by member. */
    record LayerSlice(Cells cells, int largestCell, List<FittedExpert> experts) implements Serializable {}

    /**
     * @param cellRows the rows that the cell conditions on; only its first member carries them
     * @param trial the expert's leave-one-out estimate of the trial rows that ask its cell
     * @param inSample the places among those of the rows that it flatters
     */
    record FittedExpert(
            byte[] saved, int[] cellRows, Box reach, LatentEstimate trial, int[] inSample, List<String> warnings)
            implements Serializable {}
}
