package io.copse.partitioning.methods;

import io.copse.kernels.likelihood.LabelForm;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.Head;
import java.util.List;
import java.util.Optional;

/**
 * What a {@link Method} returns: a model that is not calibrated yet.
 *
 * @param shards shard {@code i} is item {@code i}, in its saved form and ideally under 32 MB. They are read again after
 *     training, so they must be kept or cheap to derive from something kept.
 * @param cells how many cells, time ranges or series the rows were cut into
 * @param largestCell the most rows that one of them owns
 * @param families one for each estimate that a shard gives
 * @param skipped the names of families that were not worth training
 * @param form of the label, if it took part in the fit; otherwise the trainer chooses one
 */
public record Fit(
        Head head,
        Distributed<byte[]> shards,
        long cells,
        long largestCell,
        Validation validation,
        List<Member> families,
        List<String> skipped,
        Optional<LabelForm> form) {
    public Fit(
            Head head,
            Distributed<byte[]> shards,
            long cells,
            long largestCell,
            Validation validation,
            List<Member> families,
            List<String> skipped) {
        this(head, shards, cells, largestCell, validation, families, skipped, Optional.empty());
    }

    /** Of a single GP. */
    public Fit(
            Head head,
            Distributed<byte[]> shards,
            long cells,
            long largestCell,
            Validation validation,
            double[] relevance) {
        this(head, shards, cells, largestCell, validation, List.of(new Member("", relevance, true)), List.of());
    }

    /** The same fit, of families whose variance does not rise away from the rows. */
    public Fit blindToDistance() {
        return new Fit(
                head,
                shards,
                cells,
                largestCell,
                validation,
                families.stream()
                        .map(family -> new Member(family.name, family.relevance, false))
                        .toList(),
                skipped,
                form);
    }

    public Fit withValidation(Validation value) {
        return new Fit(head, shards, cells, largestCell, value, families, skipped, form);
    }

    public Fit withHead(Head value) {
        return new Fit(value, shards, cells, largestCell, validation, families, skipped, form);
    }

    public Fit withForm(LabelForm value) {
        return new Fit(head, shards, cells, largestCell, validation, families, skipped, Optional.of(value));
    }

    /**
     * One of the GPs that a prediction blends.
     *
     * @param relevance one per feature of the table, not negative, on any scale
     * @param knowsDistance whether its variance rises smoothly away from the rows, so that it should lead far from them
     */
    public record Member(String name, double[] relevance, boolean knowsDistance) {}
}
