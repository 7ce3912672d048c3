package io.copse.partitioning.model;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The made-up rows that explanations compare a query with. Each column holds its feature's quantiles. They are matched by rank, as by Iman and Conover (1982), to values from different training rows of about the same label. So features that rise with the label rise together, and no training row is copied.
 *
 * @param rows encoded, by ascending label; none if the model cannot be explained
 */
public record Background(Points rows) implements Serializable {
    public static final Background NONE = new Background(Points.zeros(0, 0));

    /** The time of an explanation grows with it. */
    private static final int ROWS = 16;

    /** The values of one made-up row are drawn from at least so many. */
    private static final int LEAST_DONORS = 16;

    public static Background of(TrainingTable table, long seed) {
        Rows sample = table.sample().rows();
        int count = sample.count();
        int[] byLabel = Indices.ascending(sample.labels());
        int donors = Math.min(count, Math.max(LEAST_DONORS, count / ROWS));
        Points rows = Points.zeros(ROWS, sample.dimensions());
        for (int feature = 0; feature < rows.dimensions(); feature++) {
            SplittableRandom random = new SplittableRandom(
                    Hashes.combine(seed, Hashes.of(table.features().get(feature).name())));
            double[] column = sample.points().column(feature);
            double[] drawn = Vectors.of(
                    ROWS, row -> column[byLabel[(count - donors) * row / (ROWS - 1) + random.nextInt(donors)]]);
            List<Integer> ranked =
                    new ArrayList<>(IntStream.range(0, ROWS).boxed().toList());
            // Ties must not follow the label, or a rare level would always fall to the last row.
            Collections.shuffle(ranked, new Random(random.nextLong()));
            ranked.sort(Comparator.comparingDouble(row -> drawn[row]));
            Arrays.sort(column);
            for (int rank = 0; rank < ROWS; rank++) {
                rows.set(ranked.get(rank), feature, column[(int) ((rank + 0.5) * count / ROWS)]);
            }
        }
        return new Background(rows);
    }

    public static Background read(BinaryReader in, int width) {
        double[] values = in.readDoubles();
        in.require(values.length == 0 || values.length == ROWS * width, "a background of other features");
        return values.length == 0 ? NONE : new Background(new Points(values, ROWS, width));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(rows.values());
    }
}
