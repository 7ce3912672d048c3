package io.copse.planning;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.scorer.Plan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is written of the draws of a series or a total: a row for each path, or a summary of them all.
 *
 * @param summary null for the paths themselves
 */
record PathTable(Plan plan, @Nullable Outputs summary) implements Serializable {
    Header header(Header keyed) {
        Header header = keyed.withTime();
        if (plan.sum() > 1) {
            header = header.with(Header.Content.TIME, "until");
        }
        if (addsUp()) {
            header = header.with(Header.Content.COUNT, "parts");
        }
        return summary == null
                ? header.with(Header.Content.COUNT, "path").with(Header.Content.NUMBER, "value")
                : header.with(Header.Content.NUMBER, summary.names().toArray(String[]::new));
    }

    /** From the draws by ascending time. */
    ResultTable.Section section(List<String> keys, List<Draws> byTime) {
        List<Draws> sums = IntStream.range(0, 1 + (byTime.size() - 1) / plan.sum())
                .mapToObj(run -> Draws.sum(
                        byTime.subList(run * plan.sum(), (int) Math.min(byTime.size(), (run + 1L) * plan.sum()))))
                .toList();
        DoubleStream.Builder values = DoubleStream.builder();
        if (summary == null) {
            for (int path = 0; path < plan.draws(); path++) {
                for (Draws sum : sums) {
                    begin(sum, values).add(path + 1).accept(sum.values()[path]);
                }
            }
        } else {
            for (Draws sum : sums) {
                Arrays.stream(summary.values(new Model.Answers(SampledDistribution.of(sum), List.of()), 0))
                        .forEach(begin(sum, values));
            }
        }
        return new ResultTable.Section(keys, values.build().toArray());
    }

    private boolean addsUp() {
        return plan.sum() > 1 || plan.totalled();
    }

    private DoubleStream.Builder begin(Draws sum, DoubleStream.Builder row) {
        row.accept(sum.time());
        if (plan.sum() > 1) {
            row.accept(sum.until());
        }
        if (addsUp()) {
            row.accept(sum.parts());
        }
        return row;
    }
}
