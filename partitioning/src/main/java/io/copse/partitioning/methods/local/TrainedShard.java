package io.copse.partitioning.methods.local;

import io.copse.kernels.data.Rows;
import io.copse.partitioning.calibration.Trials;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.kdtree.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A shard put together from its slices: its saved form, and what the driver needs to know of it. */
public record TrainedShard(byte[] saved, ShardReport report) implements Serializable {
    public static TrainedShard assemble(List<FamilyPrior> designs, List<Slice> unordered) {
        List<Slice> slices =
                unordered.stream().sorted(Comparator.comparingInt(Slice::index)).toList();
        Slice first = slices.get(0);
        Rows trial = first.rows().select(first.trialRows());
        List<SavedLayer> layers = new ArrayList<>();
        List<Estimate> opinions = new ArrayList<>();
        Map<String, Long> warnings = new TreeMap<>();
        for (FamilyPrior design : designs) {
            int layer = layers.size();
            int members = design.shape().members();
            Cells cells = first.layers().get(layer).cells();
            List<Slice.FittedExpert> experts = slices.stream()
                    .flatMap(slice -> slice.layers().get(layer).experts().stream())
                    .toList();
            layers.add(new SavedLayer(
                    cells,
                    IntStream.range(0, cells.count())
                            .mapToObj(cell -> experts.get(cell * members).cellRows())
                            .toArray(int[][]::new),
                    experts.stream().map(Slice.FittedExpert::saved).toArray(byte[][]::new)));
            opinions.add(design.poll(
                    cells,
                    design.prior().embed(trial.points()),
                    (cell, queries) -> experts.subList(cell * members, (cell + 1) * members).stream()
                            .map(Slice.FittedExpert::trial)
                            .toList()));
            experts.forEach(expert -> expert.warnings().forEach(warning -> warnings.merge(warning, 1L, Long::sum)));
        }
        ShardReport report = new ShardReport(
                first.ownedRows(),
                layers.stream().mapToInt(layer -> layer.cells().count()).sum(),
                first.layers().stream()
                        .mapToInt(Slice.LayerSlice::largestCell)
                        .max()
                        .orElseThrow(),
                new Trials(trial.labels(), trial.weights(), opinions),
                warnings);
        return new TrainedShard(LocalShard.save(first.rows(), layers), report);
    }

    /**
     * @param warnings how many experts gave each
     */
    record ShardReport(long rows, int cells, int largestCell, Trials trials, Map<String, Long> warnings)
            implements Serializable {}
}
