package io.copse.partitioning.methods.field.spacetime;

import io.copse.partitioning.format.Fixtures;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import java.io.IOException;

/** Writes the saved model of {@code spacetime}, with two regions, several ranges, and busy and quiet times. See {@link Fixtures}. */
final class FieldFixture {
    private FieldFixture() {}

    public static void main(String[] arguments) throws IOException {
        Settings settings = SpaceTimeMethodTest.SETTINGS
                .withOption("sites", "3")
                .withOption("regions", "2")
                .withCells(40, 0);
        Columns columns = SpaceTimeMethodTest.COLUMNS;
        Fixtures.write(
                "spacetime",
                SpaceTimeMethodTest.wave(80, 10, 1).fit(columns, settings, 80, 1),
                StageState.of(columns, settings),
                SpaceTimeMethodTest.wave(6, 14, 2).points());
    }
}
