package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Later.LATER_SHARE;

import io.copse.kernels.data.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * How far the label's level moved within the training period, over leads like a trial's. One trial may fall in a calm stretch, and
 * this tells what the others were like. It is the variogram of the level about a line.
 */
public final class LevelSwings {
    private static final int STRETCHES = 25;

    private LevelSwings() {}

    /** From the errors of a model that ignores the time, in the order of their rows' times. */
    public static double variance(double[] errors) {
        int size = errors.length / STRETCHES;
        if (size < 2) {
            return 0;
        }
        List<Spread> stretches = IntStream.range(0, STRETCHES)
                .mapToObj(at -> Spread.of(Arrays.copyOfRange(errors, at * size, (at + 1) * size)))
                .toList();
        SimpleRegression line = new SimpleRegression();
        IntStream.range(0, STRETCHES)
                .forEach(at -> line.addData(at, stretches.get(at).mean()));
        double chance = 2
                * stretches.stream()
                        .mapToDouble(own -> own.deviation() * own.deviation() / (size - 1))
                        .average()
                        .orElseThrow();
        double squares = IntStream.rangeClosed(1, (int) (LATER_SHARE * STRETCHES))
                .boxed()
                .flatMapToDouble(lead -> IntStream.range(lead, STRETCHES)
                        .mapToDouble(at -> Math.pow(
                                stretches.get(at).mean()
                                        - stretches.get(at - lead).mean()
                                        - lead * line.getSlope(),
                                2)))
                .average()
                .orElseThrow();
        return Math.max(0, squares - chance);
    }
}
