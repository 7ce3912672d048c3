package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.kdtree.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A shard put together from its slices: its saved form, and what the driver needs to know of it. */
record TrainedShard(byte[] saved, ShardReport report) implements Serializable {
    static TrainedShard assemble(List<FamilyPrior> priors, List<Slice> unordered) {
        List<Slice> slices =
                unordered.stream().sorted(Comparator.comparingInt(Slice::index)).toList();
        Slice first = slices.get(0);
        Rows trial = first.rows().select(first.trialRows());
        BinaryWriter out = new BinaryWriter();
        first.rows().write(out);
        List<LatentEstimate> estimates = new ArrayList<>();
        Map<String, Long> warnings = new TreeMap<>();
        for (FamilyPrior familyPrior : priors) {
            int layer = estimates.size();
            int members = familyPrior.shape().members();
            Cells cells = first.layers().get(layer).cells();
            List<Slice.FittedExpert> experts = slices.stream()
                    .flatMap(slice -> slice.layers().get(layer).experts().stream())
                    .toList();
            SavedLayer.write(
                    out,
                    cells,
                    IntStream.range(0, cells.count())
                            .mapToObj(cell -> experts.get(cell * members).cellRows())
                            .toList(),
                    experts.stream().map(Slice.FittedExpert::saved).toList());
            estimates.add(familyPrior.poll(
                    cells,
                    familyPrior.prior().embed(trial.points()),
                    (cell, queries) -> honestTrials(experts.subList(cell * members, (cell + 1) * members))));
            experts.forEach(expert -> expert.warnings().forEach(warning -> warnings.merge(warning, 1L, Long::sum)));
        }
        ShardReport report = new ShardReport(
                first.ownedRows(),
                first.layers().stream().mapToInt(layer -> layer.cells().count()).sum(),
                first.layers().stream()
                        .mapToInt(Slice.LayerSlice::largestCell)
                        .max()
                        .orElseThrow(),
                new HeldOut(trial.labels(), first.trialWeights(), first.trialHashes(), estimates),
                warnings);
        return new TrainedShard(out.toBytes(), report);
    }

    /** Where a member flatters a row, its neighbour answers for it. */
    private static List<LatentEstimate> honestTrials(List<Slice.FittedExpert> members) {
        for (int member = 0; members.size() > 1 && member < members.size(); member++) {
            LatentEstimate neighbour = members.get((member ^ 1) < members.size() ? member ^ 1 : member - 1)
                    .trial();
            for (int query : members.get(member).inSample()) {
                members.get(member).trial().set(query, neighbour, query);
            }
        }
        return members.stream().map(Slice.FittedExpert::trial).toList();
    }

    /**
     * @param warnings how many experts gave each
     */
    record ShardReport(long rows, int cells, int largestCell, HeldOut trials, Map<String, Long> warnings)
            implements Serializable {}
}
