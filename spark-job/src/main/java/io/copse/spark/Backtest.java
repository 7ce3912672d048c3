package io.copse.spark;

import io.copse.partitioning.settings.Settings;
import io.copse.planning.BacktestResult;
import io.copse.planning.Backtesting;
import io.copse.scorer.Origins;
import io.copse.spark.runtime.Planning;
import io.copse.training.Training;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/**
 * How well some series would have been forecast from earlier times. The columns are those of {@link io.copse.api.Backtest}. {@code
 * toString} is a report.
 *
 * @since 0.3.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class Backtest {
    private final Dataset<Row> forecasts;
    private final Dataset<Row> scoresByHorizon;
    private final Dataset<Row> scoresBySeries;
    private final String report;

    private Backtest(SparkSession spark, BacktestResult result) {
        forecasts = Planning.frame(spark, Planning.held(result.forecasts()));
        scoresByHorizon = Planning.frame(spark, result.byHorizon());
        scoresBySeries = Planning.frame(spark, result.bySeries());
        report = result.toString();
    }

    static Backtest run(Dataset<?> dataset, GaussianProcessParams params, Settings settings, Origins origins) {
        Backtesting backtesting = new Backtesting(new Training(settings), origins);
        TrainingInput input = TrainingInput.of(dataset, params);
        return Planning.lasting(dataset.sparkSession(), engine -> {
            BacktestResult result = backtesting.run(
                    input.layout(),
                    engine.pin(input.blocks(), input.repeatable()),
                    engine,
                    fit -> LoggerFactory.getLogger(params.getClass()).info("{}: {}", params.uid(), fit));
            StagePlanning.log(params, result.forecasts().warnings());
            return new Backtest(dataset.sparkSession(), result);
        });
    }

    /**
     * A row for every forecast. The executors hold them.
     *
     * @since 0.3.0
     */
    public Dataset<Row> forecasts() {
        return forecasts;
    }

    /** @since 0.3.0 */
    public Dataset<Row> scoresByHorizon() {
        return scoresByHorizon;
    }

    /** @since 0.3.0 */
    public Dataset<Row> scoresBySeries() {
        return scoresBySeries;
    }

    @Override
    public String toString() {
        return report;
    }
}
