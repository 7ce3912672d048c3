package io.copse.partitioning.specialist.randomised;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.specialist.randomised.RandomisedGp;
import io.copse.kernels.specialist.randomised.RandomisedSearch;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.FittedInducedGp;
import io.copse.partitioning.specialist.shared.SingleGp;
import io.copse.partitioning.specialist.shared.SingleHead;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/** Trains a {@link RandomisedGp}. */
public final class RandomisedMethod implements Method {
    /** Every inducing point has a parameter a dimension, and beyond this many no search would settle them. */
    private static final int MOST_DIMENSIONS = 1000;

    private static final ExpertOption<Integer> INDUCING =
            ExpertOption.whole("inducing", 200, 1, RandomisedSearch.MOST_INDUCING, "the most inducing points");
    private static final ExpertOption<String> GRADIENTS =
            ExpertOption.choice("gradients", List.of("randomised", "exact"), "exact ones cost a factorisation a step");
    private static final ExpertOption<Integer> PROBES =
            ExpertOption.whole("probes", 10, 1, 1000, "random vectors behind each gradient");
    private static final ExpertOption<Integer> STEPS =
            ExpertOption.whole("steps", 1000, 0, 1_000_000, "steps of the search on batches of a sample");
    private static final ExpertOption<Integer> PASSES =
            ExpertOption.whole("passes", 30, 0, 100_000, "steps of the search on all rows");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "randomised",
                "a sparse variational GP trained by cheap, unbiased gradients",
                INDUCING,
                GRADIENTS,
                PROBES,
                STEPS,
                PASSES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SingleHead.read(in, RandomisedMethod::readGp);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        RandomisedSearch search = new RandomisedSearch(
                INDUCING.in(settings),
                PROBES.in(settings),
                GRADIENTS.in(settings).equals("exact"),
                STEPS.in(settings),
                PASSES.in(settings),
                settings.seed());
        return FittedInducedGp.train(search, RandomisedMethod::readGp, MOST_DIMENSIONS, table, engine, context);
    }

    private static SingleGp readGp(BinaryReader in, Coordinates coordinates) {
        return FittedInducedGp.read(RandomisedGp.read(in, coordinates.dimensions()), in, coordinates);
    }
}
