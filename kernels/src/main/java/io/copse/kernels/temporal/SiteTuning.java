package io.copse.kernels.temporal;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Rows;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Learns a kernel from sites: Gaussian rows that stand in for those of another likelihood, with their precisions as
 * weights. At the variational optimum their likelihood has the bound's gradient (Adam, Chang, Khan and Solin, 2021, "Dual
 * parameterization of sparse variational Gaussian processes").
 */
public final class SiteTuning {
    private static final int EVALUATIONS = 12;
    private static final double NOISE_DEVIATION = 3;

    private final SeriesLearner learner;
    private final SeriesKernel kernel;
    private final Hyperprior prior;

    /** The default kernel has no trend, which a log link would turn into growth without bound. */
    public SiteTuning(SeriesLearner learner, List<Rows> rough) {
        Rows longest = rough.stream().max(Comparator.comparingInt(Rows::count)).orElseThrow();
        this.learner = learner;
        kernel = learner.structure(
                learner.specFor(
                        rough,
                        longest,
                        seasons -> new KernelSpec.Sum(Stream.of(
                                        List.of(KernelSpec.parse("matern32")),
                                        seasons,
                                        List.of(KernelSpec.parse("matern12")))
                                .flatMap(List::stream)
                                .toList())),
                longest);
        prior = Hyperprior.of(kernel, longest);
    }

    public SeriesModel start() {
        return withUnitNoise(kernel.at(prior.centres()));
    }

    /** A few steps on. With {@code scaleNoise}, the result's noise is the factor by which the sites' variances are off. */
    public SeriesModel improve(SeriesModel from, List<Rows> sites, boolean scaleNoise) {
        Hyperprior own =
                new Hyperprior(prior.centres().clone(), prior.deviations().clone(), prior.names());
        own.centres()[kernel.parameterCount() - 1] = 0;
        own.deviations()[kernel.parameterCount() - 1] = scaleNoise ? NOISE_DEVIATION : 0;
        return kernel.at(learner.tuning(kernel, sites, own)
                .search(from.parameters(), EVALUATIONS)
                .point());
    }

    public static SeriesModel withUnitNoise(SeriesModel model) {
        double[] parameters = model.parameters().clone();
        parameters[parameters.length - 1] = 0;
        return model.kernel().at(parameters);
    }
}
