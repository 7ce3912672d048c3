package io.copse.partitioning.specialist.emulator;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.emulator.EmulatedOutputs;
import io.copse.kernels.specialist.emulator.RunDesign;
import io.copse.kernels.specialist.emulator.RunKernel;
import io.copse.kernels.specialist.emulator.SharedFactor;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SlicedHead;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The runs' inputs and the kernel. Each shard holds a slice of the outputs, and all use the one factor that is kept here. */
final class EmulatorHead implements SlicedHead {
    private static final long serialVersionUID = 1L;

    /** Queries are correlated with the runs so many at a time. */
    private static final int BATCH_QUERIES = 256;

    private final Coordinates coordinates;
    private final RunDesign design;
    private final RunKernel kernel;
    private final boolean keyed;
    private final int labels;
    private final int width;

    private transient volatile @Nullable SharedFactor factor;

    /** If {@code keyed}, a query names its label after its features. A shard holds {@code width} labels. */
    EmulatorHead(Coordinates coordinates, RunDesign design, RunKernel kernel, boolean keyed, int labels, int width) {
        this.coordinates = coordinates;
        this.design = design;
        this.kernel = kernel;
        this.keyed = keyed;
        this.labels = labels;
        this.width = width;
    }

    static EmulatorHead read(BinaryReader in) {
        Coordinates coordinates = Coordinates.read(in);
        EmulatorHead head = new EmulatorHead(
                coordinates,
                RunDesign.read(in, coordinates.dimensions()),
                RunKernel.read(in, coordinates.dimensions()),
                in.readBoolean(),
                in.readInt(),
                in.readInt());
        in.require(head.design.runs() <= RunSlices.MOST_RUNS, "too many runs");
        in.require(
                head.width >= 1 && head.width <= head.labels && head.labels <= Limits.LABELS,
                "slices that do not fit the labels");
        return head;
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        design.write(out);
        kernel.write(out);
        out.writeBoolean(keyed);
        out.writeInt(labels);
        out.writeInt(width);
    }

    @Override
    public int shardCount() {
        return (labels + width - 1) / width;
    }

    @Override
    public int[] route(Points queries) {
        return IntStream.range(0, queries.count())
                .map(query -> labelOf(queries, query) / width)
                .toArray();
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return 2 * savedBytes + (long) Double.BYTES * design.runs() * design.runs();
    }

    @Override
    public Shard open(byte[] shard) {
        return new SliceShard(EmulatedOutputs.read(new BinaryReader(shard), design.runs()));
    }

    @Override
    public LatentGaussians estimateEveryLabel(Points queries, IntFunction<Shard> shards) {
        LatentGaussians all = LatentGaussians.zeros(Math.multiplyExact(queries.count(), labels));
        for (int first = 0; first < queries.count(); first += BATCH_QUERIES) {
            Points batch = batch(queries, first);
            SharedFactor.Reach reach = factor().reach(coordinates.ofQueries(batch));
            for (int shard = 0; shard < shardCount(); shard++) {
                EmulatedOutputs outputs = ((SliceShard) shards.apply(shard)).outputs;
                Matrix means = outputs.means(reach);
                for (int query = 0; query < batch.count(); query++) {
                    boolean unknown = hasUnknownInput(batch, query);
                    for (int output = 0; output < outputs.count(); output++) {
                        int at = (first + query) * labels + shard * width + output;
                        all.mean()[at] = means.get(output, query);
                        all.variance()[at] = outputs.variance(reach, query, output, unknown);
                        all.noise()[at] = outputs.noise(reach, output);
                    }
                }
            }
        }
        return all;
    }

    SharedFactor factor() {
        SharedFactor known = factor;
        return known != null ? known : factorise();
    }

    private synchronized SharedFactor factorise() {
        SharedFactor known = factor;
        if (known == null) {
            known = new SharedFactor(design, kernel);
            factor = known;
        }
        return known;
    }

    private int labelOf(Points queries, int query) {
        double code = keyed ? queries.get(query, coordinates.features()) : 0;
        if (!(code >= 0 && code < labels)) {
            throw new InvalidInputException(
                    "Column '" + Feature.LABEL_NAME + "' is missing in a row, or names a label that the model"
                            + " lacks. Give a label's name or padded position, such as 0002, or drop the column to get every label.");
        }
        return (int) code;
    }

    private boolean hasUnknownInput(Points queries, int query) {
        return IntStream.range(0, coordinates.features())
                .anyMatch(feature -> coordinates.isUnknown(feature, queries.get(query, feature)));
    }

    private static Points batch(Points queries, int first) {
        return queries.select(IntStream.range(first, Math.min(queries.count(), first + BATCH_QUERIES))
                .toArray());
    }

    /** Answers queries that each name one label. */
    private final class SliceShard implements Shard {
        private final EmulatedOutputs outputs;

        SliceShard(EmulatedOutputs outputs) {
            this.outputs = outputs;
        }

        @Override
        public List<LatentEstimate> estimate(Points queries) {
            // The labels of one row come as neighbouring queries, and share its correlations.
            int[] starts = IntStream.rangeClosed(0, queries.count())
                    .filter(query -> query == 0 || query == queries.count() || !repeatsInputs(queries, query))
                    .toArray();
            Points rows = queries.select(Arrays.copyOf(starts, starts.length - 1));
            LatentGaussians latent = LatentGaussians.zeros(queries.count());
            for (int first = 0; first < rows.count(); first += BATCH_QUERIES) {
                Points batch = batch(rows, first);
                SharedFactor.Reach reach = factor().reach(coordinates.ofQueries(batch));
                for (int row = 0; row < batch.count(); row++) {
                    boolean unknown = hasUnknownInput(batch, row);
                    for (int query = starts[first + row]; query < starts[first + row + 1]; query++) {
                        int output = labelOf(queries, query) % width;
                        latent.mean()[query] = outputs.mean(reach, row, output);
                        latent.variance()[query] = outputs.variance(reach, row, output, unknown);
                        latent.noise()[query] = outputs.noise(reach, output);
                    }
                }
            }
            return List.of(LatentEstimate.of(latent));
        }

        /** Different outputs are independent. */
        @Override
        public Optional<Matrix> correlation(Points queries, Blend blend) {
            Matrix among = factor().covarianceAmong(coordinates.ofQueries(queries));
            if (!outputs.gaps().isEmpty()) {
                Matrix influences = factor().reach(coordinates.ofQueries(queries))
                        .influences()
                        .get();
                for (int column = 0; column < queries.count(); column++) {
                    for (int row = 0; row < queries.count(); row++) {
                        among.add(
                                row,
                                column,
                                outputs.gaps().between(influences, row, column, labelOf(queries, row) % width));
                    }
                }
            }
            // At a run of an exact simulator, little but rounding is left of the variance.
            double[] deviations = Vectors.of(
                    queries.count(),
                    query -> Math.sqrt(Math.max(0, among.get(query, query)) + kernel.nugget() / design.runs()));
            for (int column = 0; column < queries.count(); column++) {
                for (int row = 0; row < queries.count(); row++) {
                    boolean related = labelOf(queries, row) == labelOf(queries, column);
                    among.set(
                            row,
                            column,
                            row == column
                                    ? 1
                                    : related ? among.get(row, column) / (deviations[row] * deviations[column]) : 0);
                }
            }
            return Optional.of(among);
        }

        private boolean repeatsInputs(Points queries, int query) {
            int from = query * queries.dimensions();
            int before = from - queries.dimensions();
            return Arrays.equals(
                    queries.values(),
                    before,
                    before + coordinates.features(),
                    queries.values(),
                    from,
                    from + coordinates.features());
        }
    }
}
