package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Simplex;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.kernels.temporal.SiteTuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns the kernels and the likelihood that some series share. It works with a knot at every row of a bounded sample,
 * where the bound is that of the Kalman filter on Gaussian sites. The paper takes Adam steps on the sparse bound instead.
 */
public final class SparseLearner {
    private static final int ROUNDS = 6;
    private static final int SITE_STEPS = 3;
    private static final double SITE_RATE = 0.7;
    private static final double LEAST_PRECISION = 1e-6;
    private static final double LEAST_PARAMETER = 1e-6;
    private static final double MOST_SIZE = 1e4;

    /** One kernel for each input. */
    public record Hyperparameters(List<SeriesModel> kernels, RowLikelihood likelihood) {
        public static Hyperparameters read(BinaryReader in) {
            return new Hyperparameters(
                    Stream.generate(() -> SeriesModel.read(in, List.of()))
                            .limit(in.readCount(Double.BYTES))
                            .toList(),
                    RowLikelihood.read(in));
        }

        public void write(BinaryWriter out) {
            out.writeInt(kernels.size());
            kernels.forEach(kernel -> kernel.write(out));
            likelihood.write(out);
        }
    }

    private final List<SiteRows> series;
    private RowLikelihood likelihood;

    private SparseLearner(List<Rows> sample, RowLikelihood start) {
        likelihood = start;
        series = sample.stream().map(SiteRows::new).toList();
    }

    /** One set of hyperparameters for all the given series.
     *
     * @param sample points as a {@link SparseGp} takes them; every input has a value somewhere */
    public static Hyperparameters learn(List<Rows> sample, List<SeriesLearner> learners, RowLikelihood start) {
        return new SparseLearner(sample, start).run(learners);
    }

    private Hyperparameters run(List<SeriesLearner> learners) {
        int inputs = learners.size();
        List<SiteTuning> tunings = IntStream.range(0, inputs)
                .mapToObj(input -> new SiteTuning(learners.get(input), sites(input)))
                .toList();
        List<SeriesModel> kernels =
                new ArrayList<>(tunings.stream().map(SiteTuning::start).toList());
        // Alone, a process learns the noise with its kernel. Beside others, it would be shown what they have
        // overfitted.
        boolean scaleNoise = inputs == 1 && likelihood.law().isAdditive();
        for (int round = 0; round < ROUNDS; round++) {
            for (int step = 0; step < SITE_STEPS; step++) {
                series.forEach(one -> one.refresh(kernels));
                if (!scaleNoise
                        && likelihood.law() != RowLikelihood.Law.POISSON
                        && likelihood.law() != RowLikelihood.Law.BERNOULLI) {
                    fitParameter();
                }
                series.forEach(one -> one.moveSites(likelihood.law().isAdditive() ? 1 : SITE_RATE));
            }
            for (int input = 0; input < inputs; input++) {
                SeriesModel improved = tunings.get(input).improve(kernels.get(input), sites(input), scaleNoise);
                kernels.set(input, SiteTuning.withUnitNoise(improved));
                if (scaleNoise) {
                    double before = likelihood.parameter();
                    likelihood = likelihood.with(Math.max(LEAST_PARAMETER, before * improved.noiseVariance()));
                    series.forEach(one -> Arrays.setAll(
                            one.precisions, row -> one.precisions[row] * before / likelihood.parameter()));
                }
            }
        }
        return new Hyperparameters(kernels, likelihood);
    }

    private List<Rows> sites(int input) {
        return series.stream()
                .map(one -> one.sitesOf(input))
                .filter(rows -> rows.count() > 0)
                .toList();
    }

    private void fitParameter() {
        List<LatentGaussians> beliefs = series.stream().map(SiteRows::sum).toList();
        Minimum best = Simplex.minimize(
                point -> {
                    RowLikelihood tried = likelihood.with(Math.exp(point[0]));
                    double loss = tried.parameter() < LEAST_PARAMETER || tried.parameter() > MOST_SIZE
                            ? Double.POSITIVE_INFINITY
                            : 0;
                    for (int at = 0; at < series.size(); at++) {
                        Rows rows = series.get(at).rows;
                        for (int row = 0; row < rows.count(); row++) {
                            loss -= tried.expect(
                                            rows.labels()[row],
                                            rows.weights()[row],
                                            beliefs.get(at).mean()[row],
                                            beliefs.get(at).variance()[row])
                                    .value();
                        }
                    }
                    return loss;
                },
                new double[] {Math.log(likelihood.parameter())},
                12,
                0.05);
        likelihood = likelihood.with(Math.exp(best.point()[0]));
    }

    /** One series' sites, which observe the sum without its offset, and each process's belief at its rows. */
    private final class SiteRows {
        final Rows rows;
        final double[] offsets;
        final double[] targets;
        final double[] precisions;
        final List<int[]> orders = new ArrayList<>();
        final List<LatentGaussians> parts = new ArrayList<>();

        SiteRows(Rows rows) {
            this.rows = rows;
            offsets = rows.points().column(rows.dimensions() - 1);
            double[] guesses = Vectors.of(rows.count(), row -> likelihood.guess(rows.labels()[row]) - offsets[row]);
            double bias = Arrays.stream(guesses).average().orElse(0);
            targets = Vectors.of(rows.count(), row -> guesses[row] - bias);
            precisions = Vectors.of(
                    rows.count(),
                    row -> Math.max(
                            LEAST_PRECISION,
                            likelihood
                                    .expect(rows.labels()[row], rows.weights()[row], offsets[row] + targets[row], 0)
                                    .precision()));
            for (int input = 0; input < rows.dimensions() - 1; input++) {
                double[] values = rows.points().column(input);
                orders.add(Arrays.stream(Indices.ascending(values))
                        .filter(row -> !Double.isNaN(values[row]))
                        .toArray());
                parts.add(LatentGaussians.zeros(rows.count()));
            }
        }

        LatentGaussians sum() {
            LatentGaussians sum =
                    new LatentGaussians(offsets.clone(), new double[rows.count()], new double[rows.count()]);
            for (LatentGaussians part : parts) {
                Vectors.addScaled(sum.mean(), 1, part.mean());
                Vectors.addScaled(sum.variance(), 1, part.variance());
            }
            return sum;
        }

        /** What the other processes leave of the sites, by ascending input. */
        Rows sitesOf(int input) {
            double[] others = Vectors.plus(sum().mean(), -1, parts.get(input).mean());
            double[] left = Vectors.of(rows.count(), row -> targets[row] + offsets[row] - others[row]);
            return new Rows(rows.points().columns(new int[] {input}), left, precisions).select(orders.get(input));
        }

        void refresh(List<SeriesModel> kernels) {
            for (int input = 0; input < parts.size(); input++) {
                Rows sites = sitesOf(input);
                if (sites.count() > 0) {
                    Posterior fitted = new Smoother(kernels.get(input), sites).predict(sites.points());
                    parts.get(input)
                            .place(
                                    new LatentGaussians(fitted.mean(), fitted.variance(), new double[sites.count()]),
                                    orders.get(input));
                }
            }
        }

        void moveSites(double rate) {
            LatentGaussians sum = sum();
            for (int row = 0; row < rows.count(); row++) {
                RowLikelihood.Expectation own = likelihood.expect(
                        rows.labels()[row], rows.weights()[row], sum.mean()[row], sum.variance()[row]);
                double precision = Math.max(LEAST_PRECISION, own.precision());
                double naturalMean = (1 - rate) * precisions[row] * targets[row]
                        + rate * (own.slope() + precision * (sum.mean()[row] - offsets[row]));
                precisions[row] += rate * (precision - precisions[row]);
                targets[row] = naturalMean / precisions[row];
            }
        }
    }
}
