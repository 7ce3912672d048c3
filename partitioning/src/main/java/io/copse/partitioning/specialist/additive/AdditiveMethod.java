package io.copse.partitioning.specialist.additive;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.specialist.additive.AdditiveGp;
import io.copse.kernels.specialist.additive.AdditivePrior;
import io.copse.kernels.specialist.additive.CoarseSums;
import io.copse.kernels.statespace.Smoother.LeaveOneOut;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Trains a sum of one curve per feature. The driver learns the hyperparameters, executors sum the coarse level over all
 * rows, and one task then solves the fine level if the rows fit in it.
 */
public final class AdditiveMethod implements Method {

    private static final int MOST_FEATURES = 512;

    /** Rows times features. The fine level takes about 150 bytes for each, and the saved model up to 16. */
    private static final int FINE_VALUES = 2_000_000;

    private static final int ROWS_PER_SUM = 16_384;
    private static final int MOST_SUMS = 4096;

    /** Sums are merged down to this many before the driver takes them. */
    private static final int COLLECTED_SUMS = 8;

    private static final int TRIAL_ROWS = 8192;

    private static final ExpertOption<String> VARIANCE = ExpertOption.choice(
            "variance", List.of("knots", "exact"), "from the coarse level, or by a solve for each query");

    @Override
    public Declaration declaration() {
        return Declaration.of("additive", "a curve with error bands for each feature", VARIANCE);
    }

    @Override
    public Head read(BinaryReader in) {
        return new AdditiveHead(in.readStrings());
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        int width = table.features().size();
        int mostFineRows = settings.maxExpertRows() > 0 ? settings.maxExpertRows() : FINE_VALUES / width;
        boolean fine = table.rowCount() <= mostFineRows;
        boolean exactVariances = VARIANCE.in(settings).equals("exact");
        requireFeasible(width, exactVariances && !fine, mostFineRows);

        String kernel = kernelName(settings);
        AdditivePrior prior = AdditivePrior.learn(
                table.sample().rows(), categorical(table), 1 + Matern.names().indexOf(kernel));
        context.notes().chose("kernel", kernel);
        CoarseSums sums = sum(table, prior, engine);
        table.requireSameRows(sums.rows());

        Rows trials = table.sample()
                .rows()
                .select(Indices.range(Math.min(TRIAL_ROWS, table.sample().count())));
        Engine.Shared<Finish> finish = engine.share(new Finish(prior, sums, trials, exactVariances));
        Distributed<TrainedAdditive> finished = (fine
                        ? table.blocks()
                                .regroup(
                                        1,
                                        block -> List.of(new Addressed<>(0, block)),
                                        (group, blocks) -> finish.get().solve(blocks))
                        : engine.distribute(List.of(0)).map(only -> finish.get().onKnots()))
                .keep();
        AdditiveReport report = finished.collect("Solving for the curves", TrainedAdditive::report)
                .get(0);
        describe(report, fine, sums, context);

        List<String> names = new ArrayList<>(List.of("intercept"));
        table.features().forEach(feature -> names.add("effect_" + feature.name()));
        return new Fit(
                new AdditiveHead(names),
                finished.map(TrainedAdditive::saved),
                1,
                table.rowCount(),
                Validation.toScore(report.heldOut),
                report.importances);
    }

    private static void requireFeasible(int width, boolean tooManyForExact, int mostFineRows) {
        if (width > MOST_FEATURES) {
            throw new InvalidInputException("Expert 'additive' takes at most " + MOST_FEATURES
                    + " features and there are " + width + ". Select some, or choose another expert.");
        }
        if (tooManyForExact) {
            throw new InvalidInputException(
                    "Expert option 'variance=exact' needs all rows in one task, which takes at most " + mostFineRows
                            + ". Leave the option out, or raise maxExpertRows.");
        }
    }

    private static String kernelName(Settings settings) {
        String name = settings.kernel().isBlank()
                ? "matern32"
                : KernelSpec.parse(settings.kernel()).toString();
        if (!Matern.names().contains(name)) {
            throw new InvalidInputException("Expert 'additive' cannot use the kernel '" + settings.kernel()
                    + "'. Choose from: " + String.join(", ", Matern.names()) + ".");
        }
        return name;
    }

    private static boolean[] categorical(TrainingTable table) {
        List<Feature> features = table.features();
        boolean[] categorical = new boolean[features.size()];
        for (int feature = 0; feature < categorical.length; feature++) {
            categorical[feature] = features.get(feature).isCategory();
        }
        return categorical;
    }

    /** Rows are dealt out by hash and sums are added in a fixed order, so rounding does not depend on the cluster. */
    private static CoarseSums sum(TrainingTable table, AdditivePrior prior, Engine engine) {
        int width = table.features().size();
        int parts = (int) Math.min(MOST_SUMS, 1 + table.rowCount() / ROWS_PER_SUM);
        Engine.Shared<AdditivePrior> shared = engine.share(prior);
        Distributed<PartSum> sums = table.blocks()
                .regroup(
                        parts,
                        block -> block.dealByHash(parts),
                        (part, pieces) -> new PartSum(
                                part,
                                CoarseSums.of(
                                        shared.get(), Block.merge(pieces, width).rows())));
        int perGroup = (parts + COLLECTED_SUMS - 1) / COLLECTED_SUMS;
        if (perGroup > 1) {
            sums = sums.regroup(
                    (parts + perGroup - 1) / perGroup,
                    sum -> List.of(new Addressed<>(sum.part / perGroup, sum)),
                    (group, members) -> new PartSum(group, PartSum.total(members)));
        }
        return PartSum.total(sums.collect("Summing over the rows", sum -> sum));
    }

    private static void describe(AdditiveReport report, boolean fine, CoarseSums sums, FitContext context) {
        context.notes()
                .chose(
                        "solver",
                        fine
                                ? String.format(
                                        Locale.ROOT,
                                        "exact, by %d multigrid cycles with %d knots",
                                        report.cycles,
                                        sums.knots())
                                : sums.knots() + " knots, since the rows exceed one task");
        if (!report.converged) {
            context.notes()
                    .warn("The solver stopped before reaching full precision, so the curves of features that nearly"
                            + " repeat each other may be slightly off. Leave out such features.");
        }
    }

    private record PartSum(int part, CoarseSums sums) implements Serializable {
        static CoarseSums total(List<PartSum> parts) {
            return parts.stream()
                    .sorted(Comparator.comparingInt(PartSum::part))
                    .map(PartSum::sums)
                    .reduce(CoarseSums::plus)
                    .orElseThrow();
        }
    }

    private record AdditiveReport(HeldOut heldOut, double[] importances, int cycles, boolean converged)
            implements Serializable {}

    private record TrainedAdditive(byte[] saved, AdditiveReport report) implements Serializable {}

    /** The last task, which turns the sums into a model and assesses it on the trial rows. */
    private record Finish(AdditivePrior prior, CoarseSums sums, Rows trials, boolean exactVariances)
            implements Serializable {
        TrainedAdditive solve(List<Block> blocks) {
            return assess(AdditiveGp.solve(
                    prior, sums, Block.merge(blocks, trials.dimensions()).rows(), exactVariances));
        }

        TrainedAdditive onKnots() {
            return assess(new AdditiveGp.SolvedAdditiveGp(AdditiveGp.onKnots(prior, sums), 0, true));
        }

        private TrainedAdditive assess(AdditiveGp.SolvedAdditiveGp solved) {
            AdditiveGp model = solved.model();
            LeaveOneOut leaveOneOut = model.leaveOneOut(trials);
            double[] importances = IntStream.range(0, trials.dimensions())
                    .mapToDouble(feature -> Spread.of(
                                    model.curve(feature, trials.points().column(feature)))
                            .deviation())
                    .map(deviation -> deviation * deviation)
                    .toArray();

            HeldOut heldOut = HeldOut.of(trials.labels(), leaveOneOut.mean(), leaveOneOut.variance());
            return new TrainedAdditive(
                    BinaryWriter.bytesOf(model::write),
                    new AdditiveReport(heldOut, importances, solved.cycles(), solved.converged()));
        }
    }
}
