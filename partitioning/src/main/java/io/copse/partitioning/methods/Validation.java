package io.copse.partitioning.methods;

import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Optional;

/**
 * What a method offers the trainer to calibrate and score it by.
 *
 * @param leftOut a bounded sample of training rows, each answered without its label
 * @param harder more demanding trials, such as gaps, which calibration learns from but the summary does not score
 * @param refit trains the same model on a part of the sample, if that is affordable for any small table
 */
public record Validation(HeldOut leftOut, List<HeldOut> harder, Kind kind, Optional<Refit> refit) {
    /** How far the held-out rows can be believed. */
    public sealed interface Kind {}

    /** Each was left out alone, with the hyperparameters kept, which {@link CrossValidation} may find too easy. */
    public record LeaveOneOut() implements Kind {}

    /** They are as hard as new rows. */
    public record OutOfFold() implements Kind {}

    /** They helped to choose the model, so new rows' squared errors are larger by this factor. */
    public record Tuned(double optimism) implements Kind {}

    /** Forecasts whose variance is already corrected. They overlap, and are worth so many independent errors. */
    public record Forecasts(double independent) implements Kind {}

    /** They are for the summary only, and the variances stay the posterior's own. */
    public record Uncorrected() implements Kind {}

    public static Validation of(List<HeldOut> parts) {
        return of(HeldOut.concat(parts), new LeaveOneOut());
    }

    public static Validation outOfFold(HeldOut heldOut) {
        return of(heldOut, new OutOfFold());
    }

    public static Validation toScore(HeldOut leftOut) {
        return of(leftOut, new Uncorrected());
    }

    public static Validation ofForecasts(HeldOut trials, double independent) {
        return of(trials, new Forecasts(independent));
    }

    /** About so many parameters were chosen with these rows in view, which Akaike's final prediction error allows for. */
    public static Validation afterTuning(HeldOut leftOut, double parameters) {
        return of(leftOut, new Tuned(1 + 2 * Math.min(1, parameters / leftOut.count())));
    }

    private static Validation of(HeldOut leftOut, Kind kind) {
        return new Validation(leftOut, List.of(), kind, Optional.empty());
    }

    public Validation withHarder(List<HeldOut> trials) {
        return new Validation(leftOut, trials, kind, refit);
    }

    public Validation withRefit(Refit value) {
        return new Validation(leftOut, harder, kind, Optional.of(value));
    }

    /** Whether calibration may change the variances. */
    public boolean correctable() {
        return !(kind instanceof Forecasts || kind instanceof Uncorrected);
    }

    /** As {@link Method#train}; the validation of its result is not used. */
    public interface Refit {
        Fit train(TrainingTable table, Engine engine, FitContext context);
    }
}
