package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A separate expert for each output of some rows, which answer as one. */
public record SideBySide(List<TrainedExpert> experts) implements TrainedExpert {
    public static TrainedExpert fit(Rows rows, Function<Rows, TrainedExpert> fit) {
        List<TrainedExpert> experts = forEachOutput(rows, fit);
        return experts.size() == 1 ? experts.get(0) : new SideBySide(experts);
    }

    /** The reader is called for each output in turn. */
    public static ReadyExpert open(Rows rows, Function<Rows, ReadyExpert> reader) {
        List<ReadyExpert> experts = forEachOutput(rows, reader);
        return experts.size() == 1
                ? experts.get(0)
                : queries -> LatentEstimate.sideBySide(
                        experts.stream().map(expert -> expert.estimate(queries)).toList());
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        return LatentEstimate.sideBySide(
                experts.stream().map(expert -> expert.estimate(queries)).toList());
    }

    @Override
    public LatentEstimate leaveOneOut(int[] rows) {
        return LatentEstimate.sideBySide(
                experts.stream().map(expert -> expert.leaveOneOut(rows)).toList());
    }

    @Override
    public boolean learnedFrom(int row) {
        return experts.get(0).learnedFrom(row);
    }

    @Override
    public List<String> warnings() {
        return experts.get(0).warnings();
    }

    @Override
    public void write(BinaryWriter out) {
        experts.forEach(expert -> expert.write(out));
    }

    private static <T> List<T> forEachOutput(Rows rows, Function<Rows, T> make) {
        return IntStream.range(0, rows.outputs())
                .mapToObj(rows::output)
                .map(make)
                .toList();
    }
}
