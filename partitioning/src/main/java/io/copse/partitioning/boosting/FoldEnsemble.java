package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.LATER;
import static io.copse.kernels.Defaults.FOLDS;

import io.copse.kernels.Rule;
import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.Booster;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One {@link TreeSum} for each fold, grown without that fold's rows. A query gets their mean, and a training row can be
 * predicted by the one that never saw it. A large table has a single sum, which never saw the {@link FoldPlan}'s holdout.
 *
 * @param shift a sum predicts {@code (label + shift) / unit}
 */
record FoldEnsemble(List<TreeSum> sums, double shift, double unit) implements Serializable {

    /** Tasks grow the first so many folds; the pooled held-out error then chooses one number of stages for all. */
    static Grown grow(
            BoostingPlan plan,
            Bins bins,
            Block sample,
            double shift,
            int folds,
            long seed,
            Engine engine,
            Deadline deadline) {
        double seconds = deadline.secondsEach(folds, engine.parallelism());
        FoldEnsemble scaling = empty(plan.objective(), sample, shift);
        Engine.Shared<Block> shared = engine.share(sample);
        List<Booster.BoostingPath> paths = engine.distribute(
                        IntStream.range(0, folds).boxed().toList())
                .collect(
                        "Boosting",
                        fold -> Booster.grow(
                                plan,
                                bins,
                                scaling.rowsOf(shared.get(), fold, false),
                                scaling.rowsOf(shared.get(), fold, true),
                                Hashes.combine(seed, fold),
                                Deadline.after(seconds)));
        double[] pooled = Booster.BoostingPath.pooledErrors(paths);
        int stages = (int) Math.ceil((Rule.LATER_STOP.isOn() ? LATER : 1) * Indices.ascending(pooled)[0]);
        return new Grown(
                scaling.with(
                        paths.stream().map(path -> path.sum().first(stages)).toList()),
                at -> pooled[Math.min(at, pooled.length - 1)]);
    }

    /** @param errorAfter the held-out error after about so many stages */
    record Grown(FoldEnsemble sums, IntToDoubleFunction errorAfter) {
        /** The share of the held-out error that the last fifth of the stages took off; none once next to no error is left. */
        double lateGain() {
            double left = errorAfter.applyAsDouble(sums.stages());
            return left < Math.ulp(1f) * errorAfter.applyAsDouble(0)
                    ? 0
                    : 1 - left / errorAfter.applyAsDouble(sums.stages() * 4 / 5);
        }
    }

    /** Without sums, but with the scale of their labels. */
    static FoldEnsemble empty(Objective objective, Block sample, double shift) {
        return new FoldEnsemble(
                List.of(),
                shift,
                objective == Objective.POISSON
                        ? Math.max(
                                Math.ulp(1.0),
                                shift + Spread.of(sample.rows().labels()).mean())
                        : 1);
    }

    FoldEnsemble with(List<TreeSum> grown) {
        return new FoldEnsemble(grown, shift, unit);
    }

    /** The rows that the first so many folds hold out. */
    static Block heldOutBy(int folds, Block block) {
        return folds == FOLDS
                ? block
                : block.select(IntStream.range(0, block.count())
                        .filter(row -> FoldPlan.foldOf(block.hashes()[row]) < folds)
                        .toArray());
    }

    static FoldEnsemble read(BinaryReader in, int width) {
        List<TreeSum> sums = Stream.generate(() -> TreeSum.read(in, width))
                .limit(in.readCount(Double.BYTES))
                .toList();
        in.require(!sums.isEmpty(), "no trees");
        return new FoldEnsemble(sums, in.readDouble(), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeInt(sums.size());
        sums.forEach(sum -> sum.write(out));
        out.writeDouble(shift);
        out.writeDouble(unit);
    }

    int stages() {
        return sums.stream().mapToInt(TreeSum::stages).max().orElseThrow();
    }

    int outputs() {
        return sums.get(0).outputs();
    }

    /** For one output after another. */
    double[] predict(Points points, BinnedRows binned) {
        double[] mean = Vectors.filled(outputs() * points.count(), -shift);
        sums.forEach(sum -> Vectors.addScaled(mean, unit / sums.size(), sum.predict(points, binned)));
        return mean;
    }

    /** Each row by the sum that did not see it; NaN if its fold was not grown. A single sum is to be asked about the holdout only. */
    double[] outOfFold(Block block, Bins bins) {
        if (sums.size() == 1) {
            return predict(block.rows().points(), bins.bin(block.rows().points()));
        }
        double[] predicted = Vectors.filled(outputs() * block.count(), Double.NaN);
        for (int fold = 0; fold < sums.size(); fold++) {
            int[] rows = membersOf(block, fold, true);
            Points points = block.rows().points().select(rows);
            double[] own = sums.get(fold).predict(points, bins.bin(points));
            int[] places = Indices.inEach(outputs(), block.count(), rows);
            IntStream.range(0, places.length).forEach(at -> predicted[places[at]] = unit * own[at] - shift);
        }
        return predicted;
    }

    /** A fold's rows or the others, labelled as the sums predict them. */
    Rows rowsOf(Block block, int fold, boolean inside) {
        return scaled(block.rows().select(membersOf(block, fold, inside)));
    }

    Rows scaled(Rows rows) {
        return new Rows(
                rows.points(), Vectors.of(rows.count(), row -> (rows.labels()[row] + shift) / unit), rows.weights());
    }

    private static int[] membersOf(Block block, int fold, boolean inside) {
        FoldPlan.Split split = FoldPlan.split(block.hashes(), fold);
        return inside ? split.heldOut() : split.kept();
    }
}
