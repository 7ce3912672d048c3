package io.copse.partitioning.methods.series.leg;

import io.copse.kernels.data.Points;
import io.copse.partitioning.format.Fixtures;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.methods.series.Readings;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.io.IOException;

/** Writes the one of the {@link Fixtures} that has a learned kernel: two labels in two time ranges. */
public final class LegFixtures {
    private LegFixtures() {}

    public static void main(String[] arguments) throws IOException {
        Readings pair = new Readings(Feature.Type.NUMBER)
                .add("a", 40, 0.2, time -> Math.sin(time / 3))
                .add("b", 30, 2, time -> 50 + 9 * Math.cos(time / 3));
        Settings settings = Settings.of("leg").withCells(40, 0).withOption("rank", "3");
        Points queries = new Points(new double[] {-2, 0, 10.5, 1, 35, 1, 44, 0, 6, Feature.UNSEEN}, 5, 2);
        Fixtures.write("leg", pair.fit(settings), StageState.of(pair.columns(), settings), queries);
    }
}
