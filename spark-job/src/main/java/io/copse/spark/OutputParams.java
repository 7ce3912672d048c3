package io.copse.spark;

import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Outputs.Packing;
import io.copse.partitioning.model.Statistic;
import io.copse.spark.runtime.OutputRows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The output columns that a stage's params ask for. */
final class OutputParams {
    private OutputParams() {}

    /** The last two arguments are those of {@link OutputRows}. */
    static OutputRows of(GaussianProcessParams params, List<String> componentNames, int labels) {
        double level = params.getIntervalLevel();
        List<Statistic> quantiles = Arrays.stream(params.getQuantileProbabilities())
                .mapToObj(Statistic::quantile)
                .toList();
        List<Statistic> components = IntStream.range(0, componentNames.size())
                .boxed()
                .flatMap(part -> Stream.of(Statistic.component(part), Statistic.componentVariance(part)))
                .toList();
        List<OutputColumn> columns = List.of(
                new OutputColumn(params.getOrDefault(params.predictionCol()), "predictionCol", Statistic.MEAN),
                new OutputColumn(params.getVarianceCol(), "varianceCol", Statistic.VARIANCE),
                new OutputColumn(params.getLatentVarianceCol(), "latentVarianceCol", Statistic.LATENT_VARIANCE),
                new OutputColumn(params.getLowerCol(), "lowerCol", Statistic.lower(level)),
                new OutputColumn(params.getUpperCol(), "upperCol", Statistic.upper(level)),
                new OutputColumn(params.getQuantilesCol(), "quantilesCol", Packing.VECTOR, quantiles),
                new OutputColumn(params.getComponentsCol(), "componentsCol", Packing.COMPONENTS, components),
                new OutputColumn(
                        params.getExceedanceCol(),
                        "exceedanceCol",
                        Statistic.exceedance(params.getExceedanceThreshold())),
                new OutputColumn(params.getDistributionCol(), "distributionCol", Packing.DISTRIBUTION, List.of()));
        return new OutputRows(new Outputs(columns, !params.getComponentsCol().isEmpty()), componentNames, labels);
    }

    /** For a classifier of these classes; none if they are not known yet. */
    static OutputRows of(GaussianProcessClassifierParams params, List<String> names) {
        int classes = names.size();
        double[] thresholds = classes > 0 ? thresholds(params, classes) : new double[0];
        return new OutputRows(
                new Outputs(
                        List.of(
                                new OutputColumn(
                                        params.getOrDefault(params.rawPredictionCol()),
                                        "rawPredictionCol",
                                        Packing.VECTOR,
                                        IntStream.range(0, classes)
                                                .mapToObj(Statistic::logProbability)
                                                .toList()),
                                new OutputColumn(
                                        params.getOrDefault(params.probabilityCol()),
                                        "probabilityCol",
                                        Packing.VECTOR,
                                        IntStream.range(0, classes)
                                                .mapToObj(Statistic::probability)
                                                .toList()),
                                new OutputColumn(
                                        params.getOrDefault(params.predictionCol()),
                                        "predictionCol",
                                        Packing.NUMBER,
                                        List.of(Statistic.chosenClass(thresholds)),
                                        names),
                                new OutputColumn(params.getUncertaintyCol(), "uncertaintyCol", Statistic.UNCERTAINTY)),
                        false),
                List.of(),
                0);
    }

    static double[] thresholds(GaussianProcessClassifierParams params, int classes) {
        return ClassDistribution.requireThresholds(
                params.isDefined(params.thresholds()) ? params.getThresholds() : new double[0], classes);
    }
}
