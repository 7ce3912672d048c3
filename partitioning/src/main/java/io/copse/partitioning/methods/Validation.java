package io.copse.partitioning.methods;

import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a method offers the trainer to calibrate and score it by.
 *
 * @param leftOut a bounded sample of training rows, each left out in turn
 * @param harder more demanding trials, such as gaps, which calibration learns from but the summary does not score
 * @param correctable false if the variances are to stay the posterior's own
 * @param optimism as in {@link Calibration#fit}
 * @param refit trains the same model on a part of the sample, if that is affordable for any small table
 * @param independentForecasts if the rows are forecasts that overlap, how many independent errors they are worth
 */
public record Validation(
        HeldOut leftOut,
        List<HeldOut> harder,
        boolean correctable,
        double optimism,
        Optional<Refit> refit,
        OptionalDouble independentForecasts) {
    /** From about this many rows in all, or this many for each coordinate, leave-one-out is honest. */
    public static final int ENOUGH_ROWS = 1500;

    private static final int ENOUGH_ROWS_PER_COORDINATE = 80;

    /** Whether a fit to so many distinct rows is refitted by folds, if it can be. */
    public static boolean tooFewToLeaveOneOut(long rows, int coordinates) {
        return rows < Math.min(ENOUGH_ROWS, ENOUGH_ROWS_PER_COORDINATE * (coordinates + 1));
    }

    public static Validation of(List<HeldOut> parts) {
        return new Validation(HeldOut.concat(parts), List.of(), true, 1, Optional.empty(), OptionalDouble.empty());
    }

    /** For the summary only. */
    public static Validation toScore(HeldOut leftOut) {
        return new Validation(leftOut, List.of(), false, 1, Optional.empty(), OptionalDouble.empty());
    }

    /** Forecasts whose variance is already corrected, and whose errors' shape is still to be learned. */
    public static Validation ofForecasts(HeldOut trials, double independent) {
        return new Validation(trials, List.of(), false, 1, Optional.empty(), OptionalDouble.of(independent));
    }

    /** About so many parameters were chosen with these rows in view, which Akaike's final prediction error allows for. */
    public static Validation afterTuning(HeldOut leftOut, double parameters) {
        return new Validation(
                leftOut,
                List.of(),
                true,
                1 + 2 * Math.min(1, parameters / leftOut.count()),
                Optional.empty(),
                OptionalDouble.empty());
    }

    public Validation withHarder(List<HeldOut> trials) {
        return new Validation(leftOut, trials, correctable, optimism, refit, independentForecasts);
    }

    public Validation withRefit(Refit value) {
        return new Validation(leftOut, harder, correctable, optimism, Optional.of(value), independentForecasts);
    }

    /** As {@link Method#train}; the validation of its result is not used. */
    public interface Refit {
        Fit train(TrainingTable table, Engine engine, FitContext context);

        /** Makes of the refitted models' estimates what the whole model's shards give. */
        default HeldOut completed(HeldOut estimated) {
            return estimated;
        }
    }
}
