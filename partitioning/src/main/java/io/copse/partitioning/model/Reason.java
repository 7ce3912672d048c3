package io.copse.partitioning.model;

import java.util.List;
import java.util.Objects;

/** A statistic that reads a row's {@link Reasons}, which may ask any shard. */
public interface Reason extends Statistic {
    Reason NOISE_SHARE = (reasons, row) -> reasons.noiseShare(row);
    Reason DATA_SHARE = (reasons, row) -> 1 - reasons.noiseShare(row);
    Text UNFAMILIAR_FEATURE = (reasons, row) -> reasons.unfamiliarFeature(row).orElse("");
    Text SIMILAR_ROWS = (reasons, row) -> reasons.similarRowsInWords(row);

    double read(Reasons reasons, int row);

    @Override
    default double of(Model.Answers answers, int row) {
        return read(Objects.requireNonNull(answers.reasons()), row);
    }

    /** One that is no number. */
    interface Text extends Reason {
        String text(Reasons reasons, int row);

        @Override
        default double read(Reasons reasons, int row) {
            return Double.NaN;
        }
    }

    /** Of a player, or just after those of the baseline. */
    static Statistic contribution(int wantedClass, int place) {
        return (Reason) (reasons, row) -> reasons.contributions(row)[reasons.output(row, wantedClass)][place];
    }

    static Text explainedClass(int wantedClass, List<String> classes) {
        return (reasons, row) -> classes.get(reasons.output(row, wantedClass));
    }
}
