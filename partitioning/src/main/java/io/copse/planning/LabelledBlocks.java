package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads training rows that were packed for a fit, for uses other than the fit. */
final class LabelledBlocks {
    private LabelledBlocks() {}

    /** Refuses rows that a fit would refuse, and returns how many there are. */
    static long requireUsable(Columns columns, Distributed<RawBlock> blocks) {
        if (columns.denseFeatures().length < columns.features().size()) {
            throw new InvalidInputException("There are " + columns.features().size()
                    + " features, which is too many for a backtest or an update. Choose the covariates that matter.");
        }
        long rows = blocks.reduce(
                "Reading rows",
                0L,
                block -> block.problem().isEmpty() ? (long) block.rows().count() : -1L,
                (first, second) -> Math.min(first, second) < 0 ? -1 : first + second);
        if (rows <= 0) {
            TablePreparation.refuse(columns, blocks);
        }
        return rows;
    }

    /** The rows whose value of a feature passes. A category that only other rows have is forgotten, as if they had never been read. */
    static RawBlock where(RawBlock block, int feature, DoublePredicate test) {
        int[] kept = IntStream.range(0, block.rows().count())
                .filter(row -> test.test(block.rows().points().get(row, feature)))
                .toArray();
        Rows rows = block.rows().select(kept);
        List<List<String>> levels = new ArrayList<>(block.levels());
        for (int column = 0; column < rows.dimensions(); column++) {
            List<String> names = levels.get(column);
            Map<String, Integer> codes = new LinkedHashMap<>();
            for (int row = 0; !names.isEmpty() && row < rows.count(); row++) {
                double code = rows.points().get(row, column);
                if (!Double.isNaN(code)) {
                    rows.points().set(row, column, codes.computeIfAbsent(names.get((int) code), added -> codes.size()));
                }
            }
            levels.set(column, List.copyOf(codes.keySet()));
        }
        return new RawBlock(
                rows,
                levels,
                block.skipped(),
                block.damagedSeries(),
                block.weightless(),
                block.problem(),
                block.groups().length == 0 ? block.groups() : Indices.select(block.groups(), kept),
                block.outputs(),
                block.numbers());
    }

    /** The texts of a row's key columns, which lie at the given positions. */
    static List<String> keyOf(RawBlock block, int row, int[] positions) {
        return Arrays.stream(positions)
                .mapToObj(at ->
                        block.levels().get(at).get((int) block.rows().points().get(row, at)))
                .toList();
    }

    /** As a model takes queries. The labels and the weights stay as they are. */
    static Rows encode(RawBlock block, Model model) {
        return block.rows()
                .at(model.encoder().encodeAll(block.rows().count(), valuesOf(block, model.features()), false));
    }

    static IntFunction<QueryRow> valuesOf(RawBlock block, List<Feature> features) {
        return row -> position -> {
            double value = block.rows().points().get(row, position);
            return Double.isNaN(value)
                    ? null
                    : switch (features.get(position).type()) {
                        case NUMBER -> (Object) value;
                        case CATEGORY -> block.levels().get(position).get((int) value);
                        case DATE, TIMESTAMP ->
                            Instant.ofEpochSecond(
                                    (long) Math.floor(value), Math.round((value - Math.floor(value)) * 1e9));
                    };
        };
    }
}
