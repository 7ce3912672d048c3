package io.copse.partitioning.methods.field.lattice;

import io.copse.kernels.data.Points;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.format.Fixtures;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;

/** Writes the saved model of {@code lattice}, with two tiles each way. See {@link Fixtures}. */
final class LatticeFixture {
    private LatticeFixture() {}

    public static void main(String[] arguments) throws IOException {
        Settings settings = LatticeMethodTest.SETTINGS.withCells(25, 0);
        TestTable table = LatticeMethodTest.raster(80, 10, 1);
        Points queries = new Points(new double[] {0, 0, 3, 7, 4.5, 2, 9, 9, 12, 3}, 5, 2);
        Fixtures.write("lattice", table.fit(settings), StageState.of(table.columns(), settings), queries);
    }
}
