package io.copse.partitioning.methods.local.auto;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.fusion.LatentEstimate;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.methods.local.LocalExperts;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Spread;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The default: chooses the label's scale, trains local experts on it, and adds a global family if that earns its time. */
public final class AutoMethod implements Method {
    /** The global family is skipped where a sketch of it has this many times the local experts' squared error. */
    private static final double HOPELESS = 3;

    /** With fewer rows, training it costs little more than sketching it. */
    private static final int LEAST_ROWS_TO_SKETCH = 4096;

    /** Its folds need some rows each. */
    private static final int LEAST_ROWS = 30;

    private final LocalExperts local;
    private final GlobalFamily global;

    public AutoMethod(LocalExperts local, GlobalFamily global) {
        this.local = local;
        this.global = global;
    }

    @Override
    public Declaration declaration() {
        Declaration own = local.declaration();
        return Declaration.of(
                own.name(),
                own.purpose(),
                Stream.concat(own.options().stream(), global.declaration().options().stream())
                        .toArray(ExpertOption<?>[]::new));
    }

    @Override
    public Head read(BinaryReader in) {
        return AutoHead.read(in, local, global);
    }

    @Override
    public Head readVersionOne(BinaryReader in) {
        EncodingHead head = local.read(in);
        return new AutoHead(
                head, Collections.nCopies(head.familyCount(), new MeanRestorer(LabelWarp.NONE, 0, 1)), List.of());
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        LabelWarp warp = LabelWarp.choose(table, global, context);
        Fit experts = local.train(warp.apply(table), engine, context);
        EncodingHead localHead = (EncodingHead) experts.head();
        Coordinates coordinates = localHead.coordinates();
        SampleIndex sample = new SampleIndex(table.sample());
        HeldOut warped = sample.known(experts.validation().leftOut());
        double[] labels = sample.rowsOf(warped).rows().labels();
        List<MeanRestorer> restorers = warped.estimates().stream()
                .map(family -> MeanRestorer.fit(warp, family, labels, warped.weights()))
                .toList();
        double localError = IntStream.range(0, restorers.size())
                .mapToDouble(family -> squaredError(
                        restorers.get(family).restore(warped.estimates().get(family)), labels, warped.weights()))
                .min()
                .orElseThrow();

        Optional<GlobalFamily.Sketch> hopeless = Optional.of(table)
                .filter(large -> large.rowCount() >= LEAST_ROWS_TO_SKETCH)
                .map(large -> global.sketch(table, coordinates, warp, context))
                .filter(sketch -> sketch.squaredError() > HOPELESS * localError);

        Optional<GlobalFamily.GlobalFit> fitted = hopeless.isPresent() || table.rowCount() < LEAST_ROWS
                ? Optional.empty()
                : Optional.of(global.fit(table, coordinates, warp, engine, context));
        AutoHead head = new AutoHead(
                localHead,
                restorers,
                fitted.stream().map(GlobalFamily.GlobalFit::predictor).toList());

        // Shuffling held-out rows says what a feature is worth; a length scale only hints at it.
        Optional<double[]> relevance = fitted.map(GlobalFamily.GlobalFit::relevance)
                .or(() -> hopeless.map(sketch -> sketch.relevance().get()))
                .filter(parts -> Arrays.stream(parts).sum() > 0);
        String name = global.declaration().name();
        List<Fit.Family> families = Stream.concat(
                        experts.families().stream()
                                .map(family -> new Fit.Family(
                                        family.name(), relevance.orElse(family.relevance()), family.knowsDistance())),
                        fitted.stream().map(fit -> new Fit.Family(name, fit.relevance(), false)))
                .toList();
        Validation.Refit refit = new BlendedRefit(experts.validation().refit().orElseThrow(), warp, head, sample);
        return new Fit(
                head,
                experts.shards(),
                experts.cells(),
                experts.largestCell(),
                Validation.of(List.of(refit.completed(warped))).withRefit(refit),
                families,
                Stream.concat(experts.skipped().stream(), fitted.isEmpty() ? Stream.of(name) : Stream.empty())
                        .toList());
    }

    private static double squaredError(LatentEstimate estimate, double[] labels, double[] weights) {
        return Spread.of(Vectors.of(
                        labels.length, row -> weights[row] * Math.pow(labels[row] - estimate.mean()[row], 2)))
                .mean();
    }

    /** Only the local experts are trained again, since the global family has folds of its own. */
    private record BlendedRefit(Validation.Refit local, LabelWarp warp, AutoHead head, SampleIndex sample)
            implements Validation.Refit {
        @Override
        public Fit train(TrainingTable table, Engine engine, FitContext context) {
            return local.train(warp.apply(table), engine, context);
        }

        @Override
        public HeldOut completed(HeldOut estimated) {
            HeldOut known = sample.known(estimated);
            Block rows = sample.rowsOf(known);
            return new HeldOut(
                    rows.rows().labels(),
                    known.weights(),
                    known.hashes(),
                    head.join(known.estimates(), predictor -> predictor.heldOut(rows, head.coordinates())));
        }
    }
}
