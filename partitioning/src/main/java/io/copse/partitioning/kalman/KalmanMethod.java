package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;

/** State-space Gaussian processes along a time column, for one series or for one per key. */
public final class KalmanMethod implements Method {
    /** Tuning this many rows takes about a second, which makes a task worth its overhead. */
    private static final int SHARD_ROWS = 16_384;
    /** A combination takes several times as long. */
    private static final int COMBINED_SHARD_ROWS = 4096;

    @Override
    public Declaration declaration() {
        return KalmanOptions.declaration().needing(Feature.Role.TIME).taking(Feature.Role.SERIES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SeriesHead.read(in);
    }

    @Override
    public Head readVersionOne(BinaryReader in) {
        return SeriesHead.readEarlier(in, 1);
    }

    @Override
    public Head readVersionTwo(BinaryReader in) {
        return SeriesHead.readEarlier(in, 2);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        KalmanOptions options = new KalmanOptions(settings);
        SeriesColumns columns = SeriesColumns.of(table, options.mostSmooth());
        boolean combined = settings.kernel().isBlank() && !options.sharesHyperparameters();
        SeriesSharding sharding = !columns.hasKey()
                ? SeriesSharding.byTime(table, columns, settings)
                : SeriesSharding.plan(
                        table,
                        columns,
                        settings.maxExpertRows() > 0
                                ? settings.maxExpertRows()
                                : combined ? COMBINED_SHARD_ROWS : SHARD_ROWS);
        Distributed<SeriesSharding.Sorted> shards = sharding.shuffle(table).keep();
        SeriesFrame plain = SeriesFrame.plain(columns, LocalCalendar.of(table, columns, context));
        Survey survey = Survey.of(shards, plain);
        table.requireSameRows(survey.rows());
        Absences absences = options.readsAbsentAsZero() ? Absences.asZeros(survey, table, columns) : Absences.GAPS;
        if (!options.readsAbsentAsZero()) {
            Absences.warn(survey, table, columns, context.notes());
        }
        SortedTable sorted = new SortedTable(table, sharding, shards, survey, engine, context);
        SeriesFrame frame = plain.surveyed(survey, absences);
        return columns.hasKey()
                ? new ManySeries(sorted, options).train(frame)
                : new OneSeries(sorted, options).train(frame);
    }
}
