package io.copse.partitioning;

import static io.copse.kernels.Defaults.Later.LATER_COVERAGE;
import static io.copse.kernels.Defaults.Later.MOST_CALM;

import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Outlook;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;

/** Learns a number's {@link Outlook} from a forward trial, with intervals that hold in the label's own distribution. */
final class LaterNumbers {
    private LaterNumbers() {}

    /** The labels are those of the trial's rows, in their own units. */
    static Model addTo(Model model, ForwardTrial trial, double[] labels, Notes notes) {
        // Intervals of whole numbers hold more than their share, and must not be narrowed for that.
        double wanted = Math.max(LATER_COVERAGE, model.summary().leaveOneOutCoverage());
        Outlook outlook = Outlook.fit(trial.period(), trial.blend(Objective.SQUARED_ERROR), trial.rows(), trial.leads())
                .scaledTo(candidate -> scores(candidate, model, trial, labels).coverage() >= wanted);
        Scores scores = scores(outlook, model, trial, labels);
        return model.with(
                model.head(),
                outlook.times(calm(model, trial, scores.rmse())),
                trial.summarise(model.summary(), outlook.blend(), scores.rmse(), scores.nll(), Double.NaN, notes));
    }

    private static Scores scores(Outlook outlook, Model model, ForwardTrial trial, double[] labels) {
        LatentGaussians latent = outlook.apply(
                trial.rows().estimates(), trial.leads(), trial.queries(), model.novelty(), trial.coordinates());
        Arrays.setAll(latent.noise(), row -> latent.noise()[row] / trial.rows().weights()[row]);
        return Scores.ofSummary(
                model.form()
                        .predict(latent.rescale(
                                model.labelScale().center(), model.labelScale().spread())),
                labels);
    }

    /** A factor for the variance, if the trial was calmer than the period as a rule. Neither tells the future, so it goes halfway. */
    private static double calm(Model model, ForwardTrial trial, double trialRmse) {
        double typical = Math.sqrt(Math.pow(model.summary().leaveOneOutRmse(), 2)
                + model.labelScale().restoreVariance(trial.swings().getAsDouble()));
        return typical > trialRmse ? Math.min(MOST_CALM, typical / trialRmse) : 1;
    }
}
