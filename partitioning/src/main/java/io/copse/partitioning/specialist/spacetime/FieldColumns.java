package io.copse.partitioning.specialist.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Rearranges encoded rows as the kernel takes them: time, place, covariates and the phases of seasons.
 *
 * @param position the features that are the time and the axes of space
 * @param effects the standardised coordinates that get a linear effect
 * @param frequencies of the seasons' harmonics, whose cosines and sines get linear effects too
 */
record FieldColumns(int[] position, Coordinates coordinates, int[] effects, double[] frequencies)
        implements Serializable {
    /** Each is a state of the filter, whose cost is quadratic in them. */
    private static final int MOST_EFFECTS = 128;

    static FieldColumns of(TrainingTable table, FitContext context) {
        int[] time = Feature.withRole(Feature.Role.TIME, table.features());
        int[] space = Feature.withRole(Feature.Role.SPACE, table.features());

        int[] position =
                IntStream.concat(Arrays.stream(time), Arrays.stream(space)).toArray();
        Arrays.stream(position).forEach(table::requireCompleteNumber);
        boolean[] hasEffect = new boolean[table.features().size()];
        for (int index = 0; index < hasEffect.length; index++) {
            Feature feature = table.features().get(index);
            hasEffect[index] = feature.role() != Feature.Role.TIME && feature.role() != Feature.Role.SPACE;
            if (feature.isCategory() && namesPlaces(table.sample().rows().points(), index, space)) {
                hasEffect[index] = false;
                context.notes().chose("column " + feature.name(), "left out, since it only names the places");
            }
        }
        Coordinates coordinates = Coordinates.of(table);
        int[] featureOf = coordinates.units(table.labelScale()).featureOf();
        int[] effects = IntStream.range(0, featureOf.length)
                .filter(coordinate -> hasEffect[featureOf[coordinate]])
                .toArray();
        if (effects.length > MOST_EFFECTS) {
            throw new InvalidInputException("Expert 'spacetime' takes at most " + MOST_EFFECTS + " covariates, and got "
                    + effects.length + ". Name fewer in inputCols (--features).");
        }
        Rows sample = table.sample().rows();
        double[] frequencies = Seasons.frequencies(
                sample.points().column(time[0]),
                sample.points().columns(space),
                sample.labels(),
                table.features().get(time[0]).type() != Feature.Type.NUMBER,
                context.settings().seed());
        return new FieldColumns(position, coordinates, effects, frequencies);
    }

    static FieldColumns read(BinaryReader in) {
        Coordinates coordinates = Coordinates.read(in);
        return new FieldColumns(
                in.readIndices(coordinates.features()),
                coordinates,
                in.readIndices(coordinates.dimensions()),
                in.readDoubles());
    }

    void write(BinaryWriter out) {
        coordinates.write(out);
        out.writeInts(position);
        out.writeInts(effects);
        out.writeDoubles(frequencies);
    }

    int time() {
        return position[0];
    }

    /** The time and the place. */
    Points positions(Points encoded) {
        return encoded.columns(position);
    }

    Points places(Points encoded) {
        return encoded.columns(Arrays.copyOfRange(position, 1, position.length));
    }

    Points ofQueries(Points encoded) {
        return arrange(encoded, coordinates.ofQueries(encoded));
    }

    Rows ofTrainingRows(Block block) {
        return block.rows()
                .at(arrange(
                        block.rows().points(), coordinates.ofTrainingRows(block).points()));
    }

    private Points arrange(Points encoded, Points standardised) {
        int firstPhase = position.length + effects.length;
        Points arranged = Points.zeros(encoded.count(), firstPhase + 2 * frequencies.length);
        for (int row = 0; row < encoded.count(); row++) {
            for (int i = 0; i < position.length; i++) {
                arranged.set(row, i, encoded.get(row, position[i]));
            }
            for (int i = 0; i < effects.length; i++) {
                arranged.set(row, position.length + i, standardised.get(row, effects[i]));
            }
            for (int i = 0; i < frequencies.length; i++) {
                double angle = 2 * Math.PI * (frequencies[i] * encoded.get(row, time()) % 1);
                // A query without a time is in no season.
                arranged.set(row, firstPhase + 2 * i, Double.isNaN(angle) ? 0 : Math.cos(angle));
                arranged.set(row, firstPhase + 2 * i + 1, Double.isNaN(angle) ? 0 : Math.sin(angle));
            }
        }
        return arranged;
    }

    /** A station's name would absorb the differences between places, and leave a new place too certain. */
    private static boolean namesPlaces(Points sample, int category, int[] space) {
        Map<Double, Integer> firstRows = new HashMap<>();
        for (int row = 0; row < sample.count(); row++) {
            firstRows.putIfAbsent(sample.get(row, category), row);
            int first = firstRows.getOrDefault(sample.get(row, category), row);
            for (int axis : space) {
                if (sample.get(row, axis) != sample.get(first, axis)) {
                    return false;
                }
            }
        }
        return true;
    }
}
