package io.copse.spark;

import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Outputs.Packing;
import io.copse.partitioning.model.Players;
import io.copse.partitioning.model.Reason;
import io.copse.partitioning.model.Reasons;
import io.copse.partitioning.model.Statistic;
import io.copse.spark.runtime.OutputRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    /** With the columns that explain an answer. Before the fit there is no model, and so no telling how long a vector is. */
    static OutputRows explained(OutputRows plain, ExpertParams params, Optional<Model> model) {
        List<OutputColumn> columns = new ArrayList<>();
        if (Stream.of(
                        params.getContributionsCol(),
                        params.getNoiseShareCol(),
                        params.getUnfamiliarCol(),
                        params.getSimilarRowsCol())
                .allMatch(String::isEmpty)) {
            return plain;
        }
        int width = model.map(fitted -> Players.of(fitted).count() + 1).orElse(0);
        int classes = model.map(fitted -> fitted.classes().size()).orElse(0);
        List<Statistic> contributions = IntStream.range(0, width * (classes > 2 ? classes : 1))
                .mapToObj(at -> Reason.contribution(classes > 2 ? at / width : Reasons.USUAL_CLASS, at % width))
                .toList();
        columns.add(new OutputColumn(params.getContributionsCol(), "contributionsCol", Packing.VECTOR, contributions));
        columns.add(new OutputColumn(params.getNoiseShareCol(), "noiseShareCol", Reason.NOISE_SHARE));
        columns.add(new OutputColumn(params.getUnfamiliarCol(), "unfamiliarCol", Reason.UNFAMILIAR_FEATURE));
        columns.add(new OutputColumn(params.getSimilarRowsCol(), "similarRowsCol", Reason.SIMILAR_ROWS));
        return new OutputRows(plain.outputs().plus(columns), plain.componentNames(), plain.labels());
    }
}
