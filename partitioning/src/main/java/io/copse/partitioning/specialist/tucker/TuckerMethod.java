package io.copse.partitioning.specialist.tucker;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.specialist.tucker.TuckerGp;
import io.copse.kernels.specialist.tucker.TuckerSearch;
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

/** Trains a {@link TuckerGp}. */
public final class TuckerMethod implements Method {
    /** The core can vary freely along ten axes at most, and the size of the grid must stay within a double. */
    private static final int MOST_DIMENSIONS = 64;

    private static final ExpertOption<Integer> GRID = ExpertOption.whole(
            "grid", 0, 0, TuckerSearch.LARGEST_GRID, "inducing points along each axis; 0 goes by its length scale");
    private static final ExpertOption<Integer> CORE = ExpertOption.whole(
            "core", 512, 1, TuckerSearch.LARGEST_CORE, "the most entries of the core; 1 is the Kronecker model");
    private static final ExpertOption<Integer> EVALUATIONS =
            ExpertOption.whole("evaluations", 80, 0, 100_000, "steps of the search on a sample");
    private static final ExpertOption<Integer> PASSES =
            ExpertOption.whole("passes", 20, 0, 100_000, "steps of the search on all rows");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "tucker",
                "a variational GP on a full grid, for a few smooth features",
                GRID,
                CORE,
                EVALUATIONS,
                PASSES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SingleHead.read(in, TuckerMethod::readGp);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        TuckerSearch search =
                new TuckerSearch(GRID.in(settings), CORE.in(settings), EVALUATIONS.in(settings), PASSES.in(settings));
        return FittedInducedGp.train(search, TuckerMethod::readGp, MOST_DIMENSIONS, table, engine, context);
    }

    private static SingleGp readGp(BinaryReader in, Coordinates coordinates) {
        return FittedInducedGp.read(TuckerGp.read(in, coordinates.dimensions()), in, coordinates);
    }
}
