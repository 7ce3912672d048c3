package io.copse.partitioning.specialist.cotrained;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.cotrained.Advice;
import io.copse.kernels.specialist.cotrained.AdvisedGp;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One exact GP, fitted on the driver. Without answers, it is the model that a party has on its own. */
public final class CoTrainedMethod implements Method {
    public static final String NAME = "co-trained";

    /** The algebra is cubic in the rows. */
    public static final int MOST_ROWS = 4000;

    /** Answers are set aside if they worsen the own rows' errors by so many standard errors. */
    private static final double CLEARLY_WORSE = 2;

    /** And by this share of the squared error. */
    private static final double NOTABLE_HARM = 0.1;

    private final Function<List<Feature>, Advice> answers;
    private final boolean hybrid;

    public CoTrainedMethod() {
        this(features -> Advice.none(features.size()), false);
    }

    /**
     * @param answers in the label's units, at points encoded as the given features say
     * @param hybrid whether to combine them by {@link AdvisedGp#hybrid}
     */
    public CoTrainedMethod(Function<List<Feature>, Advice> answers, boolean hybrid) {
        this.hybrid = hybrid;
        this.answers = answers;
    }

    @Override
    public Declaration declaration() {
        return Declaration.of(NAME, "one exact GP on a small table; the co-train command adds a partner's answers");
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
    }

    @Override
    public Head read(BinaryReader in) {
        return new CoTrainedHead(ViewEncoding.read(in));
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        if (table.rowCount() > MOST_ROWS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Expert '%s' takes at most %,d rows, and there are %,d. Choose expert 'auto'.",
                    NAME,
                    MOST_ROWS,
                    table.rowCount()));
        }
        Rows given = table.sample().rows();
        ViewEncoding encoding = ViewEncoding.of(table.features(), given.points());
        Rows own = given.at(encoding.coordinates(given.points()));
        AdvisedGp gp = new AdvisedGp(AdvisedGp.learn(own), own, Advice.none(own.dimensions()));
        Advice told = answers.apply(table.features());
        if (told.count() > 0) {
            Advice advice = told.standardised(
                    encoding.coordinates(told.points()),
                    table.labelScale().center(),
                    table.labelScale().spread());
            AdvisedGp advised =
                    hybrid ? AdvisedGp.hybrid(gp.kernel(), own, advice) : new AdvisedGp(gp.kernel(), own, advice);
            if (isClearlyWorse(advised, gp, own.labels())) {
                context.notes()
                        .warn(
                                "The answers made the predictions of your own rows clearly worse, so the model leaves them out. Check that both parties have the same label, units and ids.");
            } else {
                gp = advised;
                context.notes().chose("answers", advice.count() + (hybrid ? ", by the hybrid rule" : ""));
            }
        }
        double[] relevance = new double[table.features().size()];
        double[] speeds = gp.kernel().speeds(own.dimensions());
        int[] owners = encoding.owners();
        IntStream.range(0, owners.length).forEach(axis -> relevance[owners[axis]] += speeds[axis] * speeds[axis]);
        return new Fit(
                new CoTrainedHead(encoding),
                engine.distribute(List.of(BinaryWriter.bytesOf(gp::write))),
                1,
                table.rowCount(),
                Validation.toScore(HeldOut.of(given, LatentEstimate.of(gp.leaveOneOut()))),
                relevance);
    }

    /** Answers help most where a party has no rows, so its rows can show only that they harm. */
    private static boolean isClearlyWorse(AdvisedGp advised, AdvisedGp alone, double[] labels) {
        double[] after = advised.leaveOneOut().mean();
        double[] before = alone.leaveOneOut().mean();
        Spread harm = Spread.of(Vectors.of(
                labels.length, row -> Math.pow(after[row] - labels[row], 2) - Math.pow(before[row] - labels[row], 2)));
        double error = IntStream.range(0, labels.length)
                .mapToDouble(row -> Math.pow(before[row] - labels[row], 2))
                .average()
                .orElseThrow();
        return harm.mean()
                > Math.max(NOTABLE_HARM * error, CLEARLY_WORSE * harm.deviation() / Math.sqrt(labels.length));
    }
}
