package io.copse.api;

import io.copse.kernels.data.Vectors;
import io.copse.scorer.ClassPrediction;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded tables, and what the tests of whole fits measure on them. */
final class Tables {
    interface RowMaker {
        Map<String, ?> make(int row, SplittableRandom random);
    }

    private Tables() {}

    static Table of(int count, long seed, RowMaker maker) {
        SplittableRandom random = new SplittableRandom(seed);
        return Table.ofRows(IntStream.range(0, count)
                .mapToObj(row -> maker.make(row, random))
                .toList());
    }

    static double[] means(GaussianProcess model, Table rows) {
        return model.predict(rows).stream().mapToDouble(Prediction::mean).toArray();
    }

    static double rmse(GaussianProcess model, Table rows) {
        double[] errors = Vectors.plus(means(model, rows), -1, labels(rows));
        return Math.sqrt(Vectors.dot(errors, errors) / errors.length);
    }

    static double coverage(GaussianProcess model, Table rows) {
        List<Prediction> predicted = model.predict(rows);
        double[] labels = labels(rows);
        return IntStream.range(0, labels.length)
                .map(row -> labels[row] >= predicted.get(row).quantile(0.025)
                                && labels[row] <= predicted.get(row).quantile(0.975)
                        ? 1
                        : 0)
                .average()
                .orElseThrow();
    }

    static double logLoss(GaussianProcess model, Table rows) {
        List<ClassPrediction> predicted = model.classify(rows);
        List<?> labels = rows.column("y");
        return -IntStream.range(0, labels.size())
                .mapToDouble(row ->
                        Math.log(predicted.get(row).probability(labels.get(row).toString())))
                .average()
                .orElseThrow();
    }

    static GaussianProcess reopened(GaussianProcess model, Path folder) throws IOException {
        model.save(folder.resolve("model"), true);
        return GaussianProcess.load(folder.resolve("model"));
    }

    private static double[] labels(Table rows) {
        return rows.column("y").stream()
                .mapToDouble(label -> ((Number) label).doubleValue())
                .toArray();
    }
}
