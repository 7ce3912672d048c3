package io.copse.kernels.specialist.changepoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.LevelFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnlineDetectorTest {
    private static final Baseline ROUGH = new Baseline(1, 12, 0.1);

    private final SplittableRandom random = new SplittableRandom(3);

    private record Dense(double precision, double level, double squares, double logDeterminant) {
        static Dense of(Baseline baseline, TimeSeries trace) {
            int count = trace.count();
            RealMatrix covariance = MatrixUtils.createRealIdentityMatrix(count).scalarMultiply(baseline.noiseRatio());
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    double lag = Math.abs(trace.times()[i] - trace.times()[j]) / baseline.length();
                    double x = Math.sqrt(5) * lag;
                    covariance.addToEntry(
                            i, j, Math.pow(baseline.slopeDeviation(), 2) * trace.times()[i] * trace.times()[j]);
                    covariance.addToEntry(
                            i, j, baseline.states() == 1 ? Math.exp(-lag) : (1 + x + x * x / 3) * Math.exp(-x));
                }
            }
            CholeskyDecomposition factor = new CholeskyDecomposition(covariance);
            RealVector values = MatrixUtils.createRealVector(trace.values());
            RealVector ones = values.map(value -> 1);
            double a = ones.dotProduct(factor.getSolver().solve(ones));
            double b = ones.dotProduct(factor.getSolver().solve(values));
            double squares = values.dotProduct(factor.getSolver().solve(values)) - b * b / a;
            return new Dense(a, b / a, squares, Math.log(factor.getDeterminant()));
        }
    }

    private TimeSeries uneven(Baseline baseline, int count) {
        double[] times = random.doubles(count, 0, count).sorted().toArray();
        return new TimeSeries(times, baseline.simulate(times, random));
    }

    /** An autoregression plus noise, which is {@link #ROUGH} made without the code under test. */
    private TimeSeries quiet(int count) {
        double keep = Math.exp(-1.0 / 12);
        double state = random.nextGaussian();
        double[] values = new double[count];
        for (int row = 0; row < count; row++) {
            state = keep * state + Math.sqrt(1 - keep * keep) * random.nextGaussian();
            values[row] = state + Math.sqrt(0.1) * random.nextGaussian();
        }
        return new TimeSeries(IntStream.range(0, count).asDoubleStream().toArray(), values);
    }

    private TimeSeries withJump() {
        TimeSeries trace = quiet(400);
        Arrays.setAll(trace.values(), row -> trace.values()[row] + (row >= 150 ? 6 : 0));
        return trace;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theFilterEqualsGeneralisedLeastSquares(int states) {
        Baseline baseline = new Baseline(states, 4, 0.1, 0.3);
        TimeSeries trace = uneven(baseline, 20);
        LevelFilter filter = new LevelFilter(baseline.model(0));
        double logDeterminant = 0;
        for (int row = 0; row < trace.count(); row++) {
            logDeterminant += Math.log(filter.observe(trace.times()[row], trace.values()[row]));

            Dense dense = Dense.of(baseline, trace.slice(0, row + 1));
            assertThat(new double[] {filter.precision(), filter.level(), filter.squares(), logDeterminant})
                    .containsExactly(
                            new double[] {dense.precision, dense.level, dense.squares, dense.logDeterminant},
                            within(1e-9));
        }
    }

    @Test
    void weightsEqualASumOverAllSegmentations() {
        Baseline baseline = new Baseline(3, 4, 0.1);
        int first = OnlineDetector.WARM_UP + 1;
        int free = 8;
        double hazard = 0.01;
        TimeSeries trace = uneven(baseline, first + free);
        double[] expected = new double[free + 1];
        for (int cuts = 0; cuts < 1 << free; cuts++) {
            double logDensity = Integer.bitCount(cuts) * Math.log(hazard / (1 - hazard));
            int from = 0;
            for (int to = first; to <= trace.count(); to++) {
                if (to == trace.count() || (cuts >> (to - first) & 1) == 1) {
                    logDensity += logDensity(baseline, trace, from, to);
                    from = to == trace.count() ? from : to;
                }
            }
            expected[Math.max(0, from - first + 1)] += Math.exp(logDensity);
        }
        double total = Arrays.stream(expected).sum();

        OnlineDetector watch = new OnlineDetector(baseline, hazard);
        assertThat(watch.observe(trace.times(), trace.values())).isEmpty();
        assertThat(watch.weights())
                .containsExactly(
                        Arrays.stream(expected).map(weight -> weight / total).toArray(), within(1e-9));
    }

    /** Of a whole segment, with its level and variance integrated out. */
    private static double logDensity(Baseline baseline, TimeSeries trace, int from, int to) {
        Dense dense = Dense.of(baseline, trace.slice(from, to));
        double prior = from == 0 ? 0 : Dense.of(baseline, trace.slice(0, from)).squares / (from - 1);
        double freedom = to - from - (from == 0 ? 1 : 0);
        return Gamma.logGamma(freedom / 2)
                - freedom / 2 * Math.log(Math.PI * (dense.squares + prior))
                - (dense.logDeterminant + Math.log(dense.precision)) / 2
                - (from == 0 ? 0 : Math.log(1 + baseline.noiseRatio()) / 2);
    }

    @Test
    void findsAJumpOnceWhateverTheUnits() {
        TimeSeries trace = withJump();
        TimeSeries rescaled = new TimeSeries(
                trace.times(),
                Arrays.stream(trace.values()).map(value -> 1e3 - 1e-4 * value).toArray());
        Detector detector = new Detector(ROUGH, 1e-4);

        assertThat(detector.changesIn(trace)).map(Change::start).containsExactly(150.0);
        assertThat(detector.changesIn(rescaled))
                .map(Change::detected)
                .containsExactly(detector.changesIn(trace).get(0).detected());
    }

    @Test
    void findsAChangeOfVarianceAndAStepBetweenConstants() {
        TimeSeries louder = quiet(300);
        Arrays.setAll(louder.values(), row -> (louder.values()[row] - louder.values()[199]) * (row >= 200 ? 6 : 1));
        TimeSeries step = new TimeSeries(
                louder.times(),
                Arrays.stream(louder.times()).map(time -> time < 40 ? 2 : 3).toArray());
        Detector detector = new Detector(ROUGH, 1e-4);

        assertThat(detector.changesIn(louder))
                .singleElement()
                .satisfies(change -> assertThat(change.start()).isBetween(195.0, 205.0));
        assertThat(detector.changesIn(step)).containsExactly(new Change(40, 43, 2, 3));
    }

    @Property(tries = 20, seed = "1")
    void alarmsDoNotDependOnWhereASeriesIsCutIntoBatches(@ForAll @IntRange(max = 400) int cut) {
        TimeSeries trace = withJump();
        Detector detector = new Detector(new Baseline(1, 12, 0.1, 0.01), 0.01, 2.5);
        TimeSeries first = trace.slice(0, cut);
        TimeSeries second = trace.slice(cut, trace.count());

        OnlineDetector watch = detector.watch();
        List<Change> changes = new ArrayList<>(watch.observe(first.times(), first.values()));
        changes.addAll(detector.watch().restore(watch.save()).observe(second.times(), second.values()));

        assertThat(changes).isNotEmpty().isEqualTo(detector.changesIn(trace));
    }

    @Test
    void aStateOfBoundedSizeResumesExactlyAndIgnoresLateRows() {
        TimeSeries trace = withJump();
        Detector detector = new Detector(ROUGH, 0.05);
        List<Change> changes = new ArrayList<>();
        byte[] state = detector.watch().save();
        for (int row = 0; row < trace.count(); row++) {
            OnlineDetector watch = detector.watch().restore(state);
            watch.observe(trace.times()[row], trace.values()[row]).ifPresent(changes::add);
            assertThat(watch.observe(-1, 1e6)).isEmpty();
            state = watch.save();
            assertThat(state.length).isLessThan(8000);
        }

        assertThat(changes).isNotEmpty().isEqualTo(detector.changesIn(trace));
    }

    @Test
    void learnsAcrossChangesAndKeepsTheFalseAlarmRate() {
        Detector detector =
                Detector.learn(Stream.generate(this::withJump).limit(5).toList(), 0.004, 0, 2);

        int alarms = Stream.generate(() -> quiet(400))
                .limit(60)
                .mapToInt(trace -> detector.changesIn(trace).size())
                .sum();
        assertThat(detector.baseline().length()).isBetween(6.0, 24.0);
        assertThat(alarms / (60.0 * 400)).isBetween(0.002, 0.008);
    }

    @Test
    void aTrendRaisesNoAlarmButAJumpOnItDoes() {
        TimeSeries rising = quiet(600);
        Arrays.setAll(rising.values(), row -> rising.values()[row] + 2.0 * row);
        Detector detector = Detector.learn(List.of(rising), 1e-4, 0, 2);
        assertThat(detector.changesIn(rising)).isEmpty();

        Arrays.setAll(rising.values(), row -> rising.values()[row] + (row >= 300 ? 10 : 0));
        assertThat(detector.changesIn(rising)).singleElement().satisfies(change -> {
            assertThat(change.start()).isEqualTo(300);
            assertThat(change.levelBefore()).isCloseTo(600, within(3.0));
            assertThat(change.levelAfter()).isCloseTo(610, within(3.0));
        });
    }

    @Test
    void loneOutliersArePassedOverAndALastingJumpIsNot() {
        TimeSeries trace = withJump();
        IntStream.of(60, 100, 101, 250).forEach(row -> trace.values()[row] += 15);

        assertThat(new Detector(ROUGH, 1e-4, 4).changesIn(trace))
                .map(Change::start)
                .containsExactly(150.0);
        assertThat(new Detector(ROUGH, 1e-4).changesIn(trace)).hasSizeGreaterThan(1);
    }

    @Test
    void aRestlessSeriesRaisesAlarmsOnlyForItsFirstJumpsAndAFarLargerOne() {
        double[] times = Vectors.of(300, row -> row);
        TimeSeries switching = new TimeSeries(
                times, Vectors.of(300, row -> 20 * (row / 15 % 2) + (row >= 255 ? 60 : 0) + Math.sin(row * row)));

        assertThat(new Detector(new Baseline(1, 1, 10), 1e-4, 4).changesIn(switching))
                .map(change -> (int) change.start())
                .containsExactly(15, 30, 45, 60, 75, 90, 105, 255);
    }

    @Test
    void aJumpOnASmoothTrendMustExceedTwoOfItsSteps() {
        Detector detector = new Detector(new Baseline(1, 12, 0.1, 10), 1e-4, 4);
        TimeSeries steep = quiet(400);
        Arrays.setAll(steep.values(), row -> steep.values()[row] + 10.0 * row + (row >= 150 ? 12 : 0));
        assertThat(detector.changesIn(steep)).isEmpty();

        Arrays.setAll(steep.values(), row -> steep.values()[row] + (row >= 150 ? 18 : 0));
        assertThat(detector.changesIn(steep)).map(Change::start).containsExactly(150.0);
    }

    /** Each state was saved with this detector, after so many rows. The second holds back the first row of the jump. */
    @ParameterizedTest
    @CsvSource({"1, 140, 0, 0", "2, 151, 0.01, 4"})
    void aStreamsStateFromAnEarlierReleaseGoesOn(int version, int rows, double slopeDeviation, double outlierLimit)
            throws IOException {
        byte[] state = Files.readAllBytes(Path.of("src/test/resources/changepoint-state-v" + version + ".bin"));
        double[] times = Vectors.of(200, row -> row);
        TimeSeries trace = new TimeSeries(
                times, Vectors.of(200, row -> Math.sin(row / 5.0) + 0.3 * Math.sin(row * row) + (row >= 150 ? 6 : 0)));
        TimeSeries rest = trace.slice(rows, 200);
        Detector detector = new Detector(new Baseline(1, 12, 0.1, slopeDeviation), 1e-4, outlierLimit);

        assertThat(detector.watch().restore(state).observe(rest.times(), rest.values()))
                .hasSize(1)
                .isEqualTo(detector.changesIn(trace));
    }
}
