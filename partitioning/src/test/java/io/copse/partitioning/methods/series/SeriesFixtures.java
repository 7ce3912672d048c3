package io.copse.partitioning.methods.series;

import io.copse.kernels.data.Points;
import io.copse.partitioning.format.Fixtures;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.methods.series.Readings.Reading;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.io.IOException;

/** Writes the {@link Fixtures} that need a time column: one series in time ranges, and several by key. */
public final class SeriesFixtures {
    private SeriesFixtures() {}

    public static void main(String[] arguments) throws IOException {
        Readings one = new Readings(Feature.Type.NUMBER);
        for (int time = 0; time < 80; time++) {
            double x = time * time % 11;
            one.rows.add(new Reading("", time, x, Math.sin(time) + x * x / 50 + time * 7 % 13 / 30.0, 1 + time % 2));
        }
        Settings ranges = Settings.of("kalman").withCells(40, 0).withKernel("trend + oscillator(6)");
        Points queries = new Points(new double[] {-3, 2, 39.5, 7, 60, Double.NaN, 85, 12}, 4, 2);
        Fixtures.write("kalman", one.fit(ranges), StageState.of(one.columns(), ranges), queries);

        Readings many = new Readings(Feature.Type.NUMBER)
                .add("a", 60, 0.1, time -> time % 7)
                .add("b", 5, 1, time -> 9);
        Settings byKey = Settings.of("kalman");
        queries = new Points(new double[] {20.5, 0, 66, 0, 6, 1, 6, Feature.UNSEEN}, 4, 2);
        Fixtures.write("kalman-keys", many.fit(byKey), StageState.of(many.columns(), byKey), queries);
    }
}
