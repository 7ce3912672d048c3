package io.copse.spark;

import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.settings.Settings;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.SparkEngine;
import io.copse.training.TrainedModel;
import io.copse.training.Training;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The fit behind both estimators. */
final class StageFit {
    private StageFit() {}

    static FittedModel run(Dataset<?> dataset, ExpertParams params, Settings settings) {
        Logger log = LoggerFactory.getLogger(params.getClass());
        log.info("{}: fitting with {}", params.uid(), settings);
        Training training = new Training(
                params instanceof GaussianProcessParams regression
                        ? settings.withEdges(EdgeSource.read(dataset.sparkSession(), regression.getEdges()))
                        : settings);
        TrainingInput input = TrainingInput.of(dataset, params);
        try (SparkEngine engine = new SparkEngine(
                JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext()))) {
            TrainedModel trained = training.fit(input.layout(), engine.pin(input.blocks(), input.repeatable()), engine);
            trained.model().summary().warnings().forEach(warning -> log.warn("{}: {}", params.uid(), warning));
            return FittedModel.of(dataset.sparkSession(), trained);
        }
    }

    static Settings settings(ExpertParams params) {
        Settings settings = Settings.of(params.getExpert())
                .withSeed(params.getSeed())
                .withCells(params.getMaxExpertRows(), params.getCorrelationDegree())
                .withTimeLimit(params.getTimeLimit())
                .withFusion(params.getFusion())
                .withCalibrate(params.getCalibrate())
                .withKernel(params.getKernel());
        for (String option : params.getExpertOptions()) {
            int equals = option.indexOf('=');
            settings = settings.withOption(
                    option.substring(0, equals).strip(),
                    option.substring(equals + 1).strip());
        }
        return settings;
    }

    static Settings regressionSettings(GaussianProcessParams params) {
        double[] bounds = params.getBounds();
        return settings(params)
                .withLikelihood(params.getLikelihood())
                .withPremises(new Premises(
                        params.getTimeZone(),
                        params.getHolidays(),
                        bounds.length == 0 ? Bounds.NONE : new Bounds(bounds[0], bounds[1])));
    }
}
