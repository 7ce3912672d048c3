package io.copse.partitioning.specialist.emulator;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.NamedForm;
import io.copse.kernels.specialist.emulator.EmulatedOutputs;
import io.copse.kernels.specialist.emulator.OutputSlice;
import io.copse.kernels.specialist.emulator.RunDesign;
import io.copse.kernels.specialist.emulator.RunKernel;
import io.copse.kernels.specialist.emulator.RunKernelSearch;
import io.copse.kernels.specialist.emulator.SharedFactor;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.RunTable;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The parallel partial GP, as in Li, "Scalable Gaussian process models for changepoint detection and spatio-temporal predictions
 * with large correlated data" (2024), section 5.1. Each output has its own level and variance, and all share a kernel. We depart from
 * it in three ways: inputs have their own lengths if there are runs enough, the search starts on a sample of the outputs, and
 * calibration takes each output's variance from its errors at runs left out.
 */
public final class EmulatorMethod implements RunMethod {
    private static final String NAME = "emulator";

    private static final ExpertOption<String> LENGTHS = ExpertOption.choice(
            "lengths",
            List.of("auto", "separate", "shared"),
            "a length for each input, or one for all; auto is separate with ten runs for each input");

    private static final ExpertOption<Matern> SMOOTHNESS = ExpertOption.choice(
            "smoothness", List.of(Matern.MATERN52, Matern.MATERN32), "the correlation between runs");

    private static final ExpertOption<Integer> CORRECTIONS = ExpertOption.whole(
            "corrections", 2, 0, 50, "the most times that all outputs correct the kernel that a sample of them gave");

    private static final ExpertOption<Integer> SLICE = ExpertOption.whole(
            "slice", 0, 0, Limits.LABELS, "the outputs of one task; 0 chooses by the number of runs");

    private static final int RUNS_PER_LENGTH = 10;
    private static final int SAMPLED_OUTPUTS = 256;

    /** The summary scores about so many values. */
    private static final double SCORED_VALUES = 50_000;

    @Override
    public Declaration declaration() {
        return Declaration.of(
                NAME, "a simulator's runs, each with up to 100,000 labels", LENGTHS, SMOOTHNESS, CORRECTIONS, SLICE);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
        if (!List.of(LabelForms.AUTO, NamedForm.TextbookFamily.STUDENT_T.toString())
                .contains(settings.likelihood())) {
            throw new InvalidInputException("Expert '" + NAME + "' predicts Student's t, and not '"
                    + settings.likelihood() + "'. Set likelihood (--likelihood) to auto.");
        }
    }

    @Override
    public Fit train(RunTable runs, boolean keyed, Engine engine, FitContext context) {
        RunSlices sliced = RunSlices.of(runs, SLICE.in(context.settings()));
        Coordinates coordinates = coordinatesOf(runs.table());
        Rows placed = coordinates.ofTrainingRows(sliced.inputs());
        RunDesign design = new RunDesign(placed.points(), placed.weights());
        Engine.Shared<RunDesign> shared = engine.share(design);
        int[] varying = sliced.varying(runs.names(), context.notes());
        RunKernel kernel = learn(sliced, shared, varying, context);
        EmulatorHead head = new EmulatorHead(coordinates, design, kernel, keyed, runs.labels(), sliced.width());

        // Constant outputs would flatter the scores.
        Conditioning conditioning = new Conditioning(
                kernel,
                head.factor().leftOutPrecisions(),
                context.settings().calibrate(),
                SCORED_VALUES / design.runs() / (varying.length > 0 ? varying.length : runs.labels()),
                varying.length == 0);
        Distributed<FittedSlice> fitted = sliced.slices()
                .map(slice -> conditioning.fit(shared.get(), slice))
                .keep();
        HeldOut leftOut = HeldOut.concat(fitted.collect("Fitting the outputs", FittedSlice::leftOut));

        note(runs, design, kernel, varying.length, context);
        double[] relevance = coordinates.sumByFeature(
                Arrays.stream(kernel.lengths()).map(length -> 1 / length).toArray());
        return new Fit(
                        head,
                        fitted.map(FittedSlice::shard),
                        sliced.count(),
                        design.runs(),
                        Validation.toScore(leftOut),
                        relevance)
                .withForm(new NamedForm(NamedForm.TextbookFamily.STUDENT_T, design.freedom()));
    }

    @Override
    public Head read(BinaryReader in) {
        return EmulatorHead.read(in);
    }

    private static Coordinates coordinatesOf(TrainingTable table) {
        Coordinates coordinates = Coordinates.of(table);
        for (int feature = 0; feature < coordinates.features(); feature++) {
            // Such a category is placed by its effect on one label.
            if (!Double.isNaN(coordinates.unknownVariance(feature))) {
                throw new InvalidInputException("Expert '" + NAME + "' takes categories of at most six values, and '"
                        + table.features().get(feature).name()
                        + "' has more. Give it as numbers or as a column for each value, or leave it out.");
            }
        }
        return coordinates;
    }

    private static RunKernel learn(
            RunSlices sliced, Engine.Shared<RunDesign> shared, int[] varying, FitContext context) {
        Settings settings = context.settings();
        RunDesign design = shared.get();
        boolean separate = LENGTHS.in(settings).equals("auto")
                ? design.runs() >= RUNS_PER_LENGTH * design.inputs().dimensions()
                : LENGTHS.in(settings).equals("separate");
        context.notes().chose("lengths", separate ? "one for each input" : "one for all inputs");
        int[] sampled = varying.length <= SAMPLED_OUTPUTS
                ? varying
                : Arrays.stream(Indices.sample(varying.length, SAMPLED_OUTPUTS, new SplittableRandom(settings.seed())))
                        .map(at -> varying[at])
                        .sorted()
                        .toArray();
        return new RunKernelSearch(design, SMOOTHNESS.in(settings), separate)
                .run(
                        sliced.fetch(sampled),
                        varying.length,
                        kernel -> sliced.slices()
                                .collect(
                                        "Checking the kernel on all outputs",
                                        slice -> RunKernelSearch.misfit(shared.get(), kernel, slice.outputs())),
                        CORRECTIONS.in(settings),
                        context.threads());
    }

    private static void note(RunTable runs, RunDesign design, RunKernel kernel, int varying, FitContext context) {
        Notes notes = context.notes();
        notes.chose(
                "outputs",
                String.format(Locale.ROOT, "%,d, of which %,d are constant", runs.labels(), runs.labels() - varying));
        notes.chose("nugget", String.format(Locale.ROOT, "%.2g of an output's variance", kernel.nugget()));
        notes.chose("likelihood", "student-t with " + design.freedom() + " degrees of freedom");
        long copies = runs.table().rowCount() - design.runs();
        if (copies > 0) {
            notes.warn(String.format(Locale.ROOT, "Left out %,d rows that repeat another run exactly.", copies));
        }
        if (context.settings().maxExpertRows() > 0 && context.settings().maxExpertRows() < design.runs()) {
            notes.warn("Expert '" + NAME + "' fits all runs together, and ignores maxExpertRows (--max-expert-rows).");
        }
    }

    /** A slice's shard, and some of its values, each left out with its run. */
    private record FittedSlice(byte[] shard, HeldOut leftOut) implements Serializable {}

    /** The last pass. Each task factorises for itself, which costs little beside its solves and saves sending the factor. */
    private record Conditioning(
            RunKernel kernel, double[] precisions, boolean calibrated, double scoredShare, boolean scoresConstants)
            implements Serializable {
        FittedSlice fit(RunDesign design, RunSlices.NumberedSlice numbered) {
            OutputSlice slice = numbered.outputs();
            EmulatedOutputs.Conditioned conditioned =
                    EmulatedOutputs.of(new SharedFactor(design, kernel), slice, precisions, calibrated);
            EmulatedOutputs outputs = conditioned.outputs();
            double[][] own = conditioned.precisions();
            int runs = design.runs();
            int[] scored = IntStream.range(0, slice.outputs() * runs)
                    .filter(at -> Hashes.uniform(Hashes.combine(
                                            Hashes.combine(runs, numbered.first() + at / runs), at % runs))
                                    < scoredShare
                            && Double.isFinite(own[at / runs][at % runs])
                            && (scoresConstants || slice.spreads()[at / runs] > 0))
                    .toArray();
            double[] labels = Vectors.of(scored.length, at -> slice.value(scored[at] / runs, scored[at] % runs));
            return new FittedSlice(
                    BinaryWriter.bytesOf(outputs::write),
                    HeldOut.of(
                            labels,
                            Vectors.of(
                                    scored.length,
                                    at -> labels[at]
                                            - outputs.leftOutError(
                                                    scored[at] / runs, scored[at] % runs, own[scored[at] / runs])),
                            Vectors.of(
                                    scored.length,
                                    at -> outputs.leftOutVariance(
                                            scored[at] / runs,
                                            scored[at] % runs,
                                            own[scored[at] / runs],
                                            calibrated))));
        }
    }
}
