package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.kdtree.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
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
                    cell -> experts.get(cell * members).reach(),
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

    /** A member abstains where it would flatter a row. */
    private static List<LatentEstimate> honestTrials(List<Slice.FittedExpert> members) {
        members.forEach(member -> Arrays.stream(member.inSample()).forEach(member.trial()::abstain));
        return members.stream().map(Slice.FittedExpert::trial).toList();
    }

    /**
     * @param warnings how many experts gave each
     */
    record ShardReport(long rows, int cells, int largestCell, HeldOut trials, Map<String, Long> warnings)
            implements Serializable {}
}
