package io.copse.partitioning.series;

import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A head whose series a {@link Horizon} can carry on. */
public interface Forecaster extends Head {
    /** How the series of one key goes on. */
    record End(int key, ForecastCalendar cadence) {}

    SeriesColumns columns();

    /** The cadences of {@link #ends} and {@link #naiveForecasts} are in its clock times. */
    default LocalCalendar localCalendar() {
        return LocalCalendar.NONE;
    }

    /** The features that are constant within each series, so that a query of a known series may lack them. */
    default int[] attributes() {
        return new int[0];
    }

    boolean holdsAnEnd(int shard);

    /** Of the series that end in a shard which this head opened, by ascending key. */
    List<End> ends(Shard shard);

    /** For drawing: the latest rows of one of those series, with standardised labels, if this head keeps them. */
    default Optional<SeriesTail> history(Shard shard, int key) {
        return Optional.empty();
    }

    /** For the same series by key, if this head can tell: what their forecasts are measured against. */
    default Map<Integer, NaiveForecast> naiveForecasts(Shard shard) {
        return Map.of();
    }
}
