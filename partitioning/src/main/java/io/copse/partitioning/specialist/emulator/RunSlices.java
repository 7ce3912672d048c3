package io.copse.partitioning.specialist.emulator;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.emulator.OutputSlice;
import io.copse.kernels.specialist.emulator.RunDesign;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.RunTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The runs turned on their side: every task holds some of the outputs, at all the runs.
 *
 * @param inputs each distinct run, by ascending hash
 * @param width the outputs of each slice but the last
 */
record RunSlices(Block inputs, int width, int count, Distributed<NumberedSlice> slices) {
    /** The factorisation is cubic in the runs, and a task holds a few matrices of their square. */
    static final int MOST_RUNS = 5000;

    /** A slice has about so many values, and so its shard 16 MB. */
    private static final int SLICE_VALUES = 2_000_000;

    /** A shard also holds the covariances among the runs of each pattern of gaps, in up to 128 MB. */
    private static final int MOST_GAP_VALUES = 16_000_000;

    /** A width of 0 is chosen by the number of runs. */
    static RunSlices of(RunTable runs, int askedWidth) {
        long rows = runs.table().rowCount();
        if (rows > MOST_RUNS) {
            throw new InvalidInputException("Expert 'emulator' takes at most " + MOST_RUNS + " runs, and there are "
                    + rows + " rows. Train on a sample of them, or fit each label with expert 'auto'.");
        }
        Block all = Block.concat(
                runs.blocks().collect("Collecting the runs' inputs", RunTable.RunBlock::inputs),
                runs.table().features().size());
        runs.table().requireSameRows(all.count());
        // Copies of a run share their hash.
        int[] firsts = Indices.firstEqual(all.hashes());
        Block inputs = all.select(Arrays.stream(Indices.ascending(all.hashes()))
                .filter(row -> firsts[row] == row)
                .toArray());
        if (inputs.count() < RunDesign.LEAST_RUNS) {
            throw new InvalidInputException("Expert 'emulator' needs at least " + RunDesign.LEAST_RUNS
                    + " different runs, and there are " + inputs.count() + ". Add rows, or choose expert 'auto'.");
        }
        long[] hashes = inputs.hashes();
        int labels = runs.labels();
        int width = Math.min(labels, askedWidth > 0 ? askedWidth : SLICE_VALUES / hashes.length);
        int count = (labels + width - 1) / width;
        return new RunSlices(
                inputs,
                width,
                count,
                runs.blocks()
                        .<SlicePiece, NumberedSlice>regroup(
                                count,
                                block -> cut(block, hashes, labels, width),
                                (index, pieces) -> new NumberedSlice(
                                        index * width,
                                        join(pieces, hashes.length, Math.min(width, labels - index * width))))
                        .keep());
    }

    /** What one slice tells of its outputs. */
    private record SliceCensus(int[] varying, int[] present, long gapValues) implements Serializable {}

    /** The outputs that are not constant, ascending. Missing values are noted, or refused if they are too many. */
    int[] varying(List<String> names, Notes notes) {
        List<SliceCensus> all = slices.collect(
                "Arranging the outputs",
                slice -> new SliceCensus(
                        Arrays.stream(slice.outputs.varying())
                                .map(output -> slice.first + output)
                                .toArray(),
                        slice.outputs.present(),
                        slice.outputs.gaps().stream()
                                .mapToLong(gap -> (long) gap.runs().length * gap.runs().length / 2)
                                .sum()));
        int[] present =
                all.stream().flatMapToInt(slice -> Arrays.stream(slice.present)).toArray();
        for (int output = 0; output < present.length; output++) {
            if (present[output] < RunDesign.LEAST_RUNS) {
                throw new InvalidInputException("Label '" + names.get(output) + "' is missing in all but "
                        + present[output] + " runs, and expert 'emulator' needs " + RunDesign.LEAST_RUNS
                        + ". Add runs that have it, or leave it out.");
            }
        }
        if (all.stream().anyMatch(slice -> slice.gapValues > MOST_GAP_VALUES)) {
            throw new InvalidInputException(
                    "Too many labels lack many runs, each in a pattern of its own, for one task to hold. Set the expert option slice below "
                            + width + ", or leave out the runs or labels with most gaps.");
        }
        long missing =
                Arrays.stream(present).mapToLong(runs -> inputs.count() - runs).sum();
        if (missing > 0) {
            notes.chose(
                    "missing values",
                    String.format(Locale.ROOT, "%,d; each output is fitted to the runs that have it", missing));
        }
        return all.stream().flatMapToInt(slice -> Arrays.stream(slice.varying)).toArray();
    }

    /** Brings a few outputs, given in ascending order, to the driver. */
    OutputSlice fetch(int[] wanted) {
        return OutputSlice.concat(slices.collect(
                "Sampling the outputs",
                slice -> slice.outputs.select(Arrays.stream(wanted)
                        .map(output -> output - slice.first)
                        .filter(output -> output >= 0 && output < slice.outputs.outputs())
                        .toArray())));
    }

    private static List<Distributed.Addressed<SlicePiece>> cut(
            RunTable.RunBlock block, long[] hashes, int labels, int width) {
        int[] runs = Arrays.stream(block.inputs().hashes())
                .mapToInt(hash -> Arrays.binarySearch(hashes, hash))
                .toArray();
        if (Arrays.stream(runs).anyMatch(run -> run < 0)) {
            throw new InvalidInputException("The input changed during training. Write it to storage first.");
        }
        Matrix outputs = new Matrix(block.outputs(), labels, runs.length);
        List<Distributed.Addressed<SlicePiece>> pieces = new ArrayList<>();
        for (int first = 0; first < labels; first += width) {
            pieces.add(new Distributed.Addressed<>(
                    first / width,
                    new SlicePiece(
                            runs,
                            outputs.block(first, 0, Math.min(width, labels - first), runs.length)
                                    .values())));
        }
        return pieces;
    }

    private static OutputSlice join(List<SlicePiece> pieces, int runs, int outputs) {
        double[] values = new double[runs * outputs];
        for (SlicePiece piece : pieces) {
            for (int row = 0; row < piece.runs.length; row++) {
                System.arraycopy(piece.values, row * outputs, values, piece.runs[row] * outputs, outputs);
            }
        }
        return OutputSlice.of(values, runs);
    }

    /** A slice, and the number of its first output. */
    record NumberedSlice(int first, OutputSlice outputs) implements Serializable {}

    /** One slice's values at some runs, run by run. */
    private record SlicePiece(int[] runs, double[] values) implements Serializable {}
}
