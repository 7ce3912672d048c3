package io.copse.partitioning.specialist.deep;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.specialist.deep.DeepSolver;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesValidation;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/** A deep state-space GP for each series. Its recursion is not linear, so one long series is cut into windows that overlap. */
public final class DeepMethod implements Method {
    private static final String NAME = "deep";
    private static final ExpertOption<DeepSolver> SOLVER =
            ExpertOption.choice("solver", List.of(DeepSolver.values()), "how the changing length is inferred");
    private static final ExpertOption<Integer> LAYERS =
            ExpertOption.whole("layers", 2, 2, 3, "with 3, the pace and size of those changes vary too");

    private static final int WINDOW_ROWS = 8192;
    private static final int OVERLAP_ROWS = 256;

    @Override
    public Declaration declaration() {
        return Declaration.of(NAME, "a signal whose smoothness or amplitude changes", SOLVER, LAYERS)
                .needing(Feature.Role.TIME)
                .taking(Feature.Role.SERIES);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
        if (LAYERS.in(settings) == 3 && !SOLVER.in(settings).followsPaths()) {
            throw new InvalidInputException("The solver '" + SOLVER.in(settings)
                    + "' takes two layers. For layers=3, set the expert option solver to map or particles.");
        }
    }

    @Override
    public Head read(BinaryReader in) {
        return DeepHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        SeriesColumns columns = SeriesColumns.of(table, 0).withoutCovariates();
        Unused.warnOfFeatures(NAME, table, context.notes(), columns.time(), columns.key());
        int window = settings.maxExpertRows() > 0 ? settings.maxExpertRows() : WINDOW_ROWS;
        SeriesSharding sharding = SeriesSharding.plan(table, columns, window);
        double meanGap = (table.greatest()[columns.time()] - table.least()[columns.time()]) / (double) table.rowCount();
        DeepHead head = new DeepHead(columns, sharding.cuts(), table.labelScale());
        DeepSolver solver = SOLVER.in(settings);
        int layers = LAYERS.in(settings);
        long seed = settings.seed();
        double trialShare = (double) SeriesValidation.TRIAL_ROWS / table.rowCount();
        KeyedFit.Fitter fitter = (key, block) -> DeepExpert.fit(head, key, block, solver, layers, seed, trialShare);
        return KeyedFit.run(
                head,
                table,
                KeyedFit.group(
                        columns.hasKey()
                                ? sharding.shuffle(table)
                                : sharding.shuffle(table, Math.min(OVERLAP_ROWS, window / 2) * meanGap),
                        columns),
                engine.share(fitter),
                SOLVER.name(),
                context.notes());
    }
}
