package io.copse.api;

import io.copse.planning.BacktestResult;
import java.util.List;

/**
 * How well a series would have been forecast from some earlier times. {@code toString} is a report.
 *
 * @since 0.3.0
 */
public final class Backtest {
    private final BacktestResult result;

    Backtest(BacktestResult result) {
        this.result = result;
    }

    /**
     * The keys, {@code origin}, {@code step}, the time, {@code actual}, {@code prediction}, {@code variance}, {@code lower}, {@code upper}
     * and {@code naive}, which is the seasonal naive forecast.
     *
     * @since 0.3.0
     */
    public Table forecasts() {
        return ResultTables.toTable(result.forecasts());
    }

    /**
     * {@code from_step} and {@code to_step}, and then the figures of {@link #scoresBySeries}.
     *
     * @since 0.3.0
     */
    public Table scoresByHorizon() {
        return ResultTables.toTable(result.byHorizon());
    }

    /**
     * The keys, {@code rows}, {@code rmse}, {@code naive_rmse}, {@code mase}, {@code naive_mase}, {@code msis} and {@code coverage}.
     *
     * @since 0.3.0
     */
    public Table scoresBySeries() {
        return ResultTables.toTable(result.bySeries());
    }

    /**
     * Those of the latest fit, and any about rows that were left out.
     *
     * @since 0.3.0
     */
    public List<String> warnings() {
        return List.copyOf(result.forecasts().warnings());
    }

    @Override
    public String toString() {
        return result.toString();
    }
}
