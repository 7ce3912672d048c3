package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The default: chooses the label's scale, trains local experts on it, and adds a global family if that earns its time. */
public final class AutoMethod implements Method {
    /** The global family is trained if a sketch of it has less than this many times the local experts' squared error. */
    private static final double PROMISING_ERROR = 3;

    /** On a large table it takes as long as all the rest, and must promise more. */
    private static final double PROMISING_ERROR_IF_LARGE = 1.3;

    private static final int LARGE_ROWS = 65_536;

    /** It is also trained if the sketch would take this share off that error. */
    private static final double LEAST_GAIN = 0.005;

    /** With fewer rows, training it costs little more than sketching it. */
    private static final int LEAST_ROWS_TO_SKIP = 4096;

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
        EncodingHead head = local.readVersionOne(in);
        return new AutoHead(
                head,
                head.coordinates(),
                Collections.nCopies(head.familyCount(), new MeanRestorer(LabelWarp.NONE, 0, 1)),
                List.of());
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        LabelWarp warp = LabelWarp.choose(table, global, context);
        TrainingTable scaled = warp.apply(table);
        Fit experts = local.train(scaled, engine, context);
        EncodingHead localHead = (EncodingHead) experts.head();
        Coordinates coordinates = localHead.coordinates().withCodes(scaled);
        SampleIndex sample = new SampleIndex(table.sample());
        HeldOut warped = sample.known(experts.validation().leftOut());
        double[] labels = sample.rowsOf(warped).rows().labels();
        List<MeanRestorer> restorers = warped.estimates().stream()
                .map(family -> MeanRestorer.fit(warp, family, labels, warped.weights()))
                .toList();
        Optional<GlobalFamily.Sketch> sketch = table.rowCount() < LEAST_ROWS
                ? Optional.empty()
                : Optional.of(global.sketch(table, coordinates, warp, GlobalFamily.Sketch.ROWS, context));
        List<LatentEstimate> restored = IntStream.range(0, restorers.size())
                .mapToObj(family ->
                        restorers.get(family).restore(warped.estimates().get(family)))
                .toList();
        HeldOut trials = new HeldOut(labels, warped.weights(), warped.hashes(), restored);
        Optional<GlobalFamily.GlobalFit> fitted = sketch.filter(
                        rough -> table.rowCount() < LEAST_ROWS_TO_SKIP || earnsItsTime(rough, trials, sample))
                .map(rough -> global.fit(table, coordinates, warp, rough, engine, context));
        AutoHead head = new AutoHead(
                localHead,
                fitted.isPresent() ? coordinates : localHead.coordinates(),
                restorers,
                fitted.stream().map(GlobalFamily.GlobalFit::predictor).toList());

        // Shuffling held-out rows says what a feature is worth; a length scale only hints at it.
        Optional<double[]> relevance = fitted.map(GlobalFamily.GlobalFit::relevance)
                .or(() -> sketch.map(rough -> rough.relevance().get()))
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

    private static boolean earnsItsTime(GlobalFamily.Sketch sketch, HeldOut trials, SampleIndex sample) {
        double promising = sample.sample().count() < LARGE_ROWS ? PROMISING_ERROR : PROMISING_ERROR_IF_LARGE;
        double[] weights = Blend.fitWeights(trials);
        double squares = 0;
        double sketchSquares = 0;
        double products = 0;
        for (int row = 0; row < trials.count(); row++) {
            int place = sample.find(trials.hashes()[row]);
            if (place < sketch.heldOut().length && !Double.isNaN(sketch.heldOut()[place])) {
                double error = trials.labels()[row];
                for (int family = 0; family < weights.length; family++) {
                    error -= weights[family] * trials.estimates().get(family).mean()[row];
                }
                double sketchError = trials.labels()[row] - sketch.heldOut()[place];
                squares += trials.weights()[row] * error * error;
                sketchSquares += trials.weights()[row] * sketchError * sketchError;
                products += trials.weights()[row] * error * sketchError;
            }
        }
        double gradient = Math.max(0, squares - products);

        return sketchSquares <= promising * squares
                || gradient * gradient > LEAST_GAIN * squares * (squares - 2 * products + sketchSquares);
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
            HeldOut all = new HeldOut(
                    rows.rows().labels(),
                    known.weights(),
                    known.hashes(),
                    head.join(known.estimates(), predictor -> predictor.heldOut(rows, head.coordinates())));
            double[] last = all.estimates().get(all.estimates().size() - 1).mean();
            return all.select(IntStream.range(0, all.count())
                    .filter(row -> !Double.isNaN(last[row]))
                    .toArray());
        }
    }
}
