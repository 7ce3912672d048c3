package io.copse.partitioning.specialist.interactions;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Twenty particles that repel each other up to a distance of 1. A row is y, the time, the particle and x. */
public final class Flock {
    private static final int PARTICLES = 20;

    private Flock() {}

    static double attraction(double distance) {
        return 0.2 * distance - 0.3;
    }

    static TestTable tracks(int frames, double noise) {
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> rows = new ArrayList<>();
        double[] places = random.doubles(2 * PARTICLES, 0, 2.5).toArray();
        double[] velocities = new double[places.length];
        for (int frame = 0; frame < frames; frame++) {
            for (int own = 0; own < PARTICLES; own++) {
                rows.add(new double[] {places[2 * own + 1], frame / 4.0, own, places[2 * own]});
                for (int axis = 0; axis < 2; axis++) {
                    double sum = 0;
                    for (int other = 0; other < PARTICLES; other++) {
                        double distance = Math.hypot(
                                places[2 * other] - places[2 * own], places[2 * other + 1] - places[2 * own + 1]);
                        sum += other != own && distance < 1
                                ? attraction(distance) * (places[2 * other + axis] - places[2 * own + axis]) / distance
                                : 0;
                    }
                    velocities[2 * own + axis] = velocities[2 * own + axis] / 2 + sum + noise * random.nextGaussian();
                }
            }
            Vectors.addScaled(places, 0.25, velocities);
        }
        return new TestTable(rows);
    }

    public static MethodCase example(int rows, Settings settings) {
        TestTable table = tracks(rows / PARTICLES, 0.02);
        return new MethodCase(
                table,
                MethodCase.columns(
                        Feature.of("z", Feature.Type.NUMBER, Feature.Role.SPACE),
                        MethodCase.time(),
                        MethodCase.category("particle", Feature.Role.SERIES)),
                settings.withOption("attraction", "sum").withOption("alignment", "none"),
                new Points(Vectors.of(300, at -> at % 3 == 2 ? at % 7 - 1 : 1 + at % 11 / 4.0), 100, 3));
    }
}
