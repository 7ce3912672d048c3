package io.copse.planning;

import io.copse.kernels.data.Parallel;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of results that lies on an engine, for a front end to write out or hand on. It lasts until the engine closes.
 *
 * @param pieces in the order of the rows
 */
public record ResultTable(Header header, List<Distributed<Piece>> pieces, List<String> warnings) {
    /**
     * Consecutive rows with the same keys.
     *
     * @param values row by row, one for each heading
     */
    public record Section(List<String> keys, double[] values) implements Serializable {
        public Stream<double[]> rows(int width) {
            return IntStream.range(0, values.length / width)
                    .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
        }
    }

    /** One task's rows. They may be made only as they are read, as there can be far more of them than memory holds. */
    public interface Piece extends Serializable {
        Stream<Section> sections();
    }

    /** Rows that have been made. */
    record Ready(List<Section> made) implements Piece {
        @Override
        public Stream<Section> sections() {
            return made.stream();
        }
    }

    /** From an engine in this JVM, a piece for each thread at a time. */
    public Stream<Section> sections() {
        List<Piece> all = pieces.stream()
                .flatMap(some -> some.collect("", piece -> piece).stream())
                .toList();
        int threads = Runtime.getRuntime().availableProcessors();
        return IntStream.iterate(0, first -> first < all.size(), first -> first + threads)
                .boxed()
                .flatMap(first -> Parallel.map(
                        threads,
                        Math.min(threads, all.size() - first),
                        task -> all.get(first + task).sections().toList())
                        .stream())
                .flatMap(List::stream);
    }
}
