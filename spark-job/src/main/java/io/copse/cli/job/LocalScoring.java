package io.copse.cli.job;

import io.copse.cli.input.SparkRows.Item;
import io.copse.evaluation.Observation;
import io.copse.evaluation.Scorecard;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.UnseenCategories;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores rows on this JVM's threads.
 *
 * @param width how many of a row's first values the model reads: its features, and perhaps the weight
 */
record LocalScoring(Shares shares, OpenModel model, int width, Outputs outputs, UnseenCategories unseen)
        implements ScoredRows {

    /** The input, a share for each thread at a time. */
    interface Shares {
        void forEach(Function<List<Item>, LocalJob.OrderedStep> work) throws IOException;
    }

    @Override
    public long writeLines(RowFunction<String> line, Sink sink) throws IOException {
        AtomicLong written = new AtomicLong();
        sink.take(out -> shares.forEach(rows -> {
            StringBuilder lines = new StringBuilder();
            score(rows, line).forEach(text -> lines.append(text).append('\n'));
            written.addAndGet(rows.size());
            return () -> out.append(lines);
        }));
        return written.get();
    }

    @Override
    public <S extends Scorecard<S>> S tally(RowFunction<Observation> observe, Scorecard.Blank<S> blank)
            throws IOException {
        S scores = blank.get();
        shares.forEach(rows -> {
            List<Observation> observed = score(rows, observe);
            return () -> observed.forEach(scores::add);
        });
        return scores;
    }

    private <T> List<T> score(List<Item> rows, RowFunction<T> use) {
        Model.Answers answers = outputs.answer(model.model(), encode(rows), model::shard);
        return IntStream.range(0, rows.size())
                .mapToObj(at -> use.apply(
                        new Answered(rows.get(at).values(), rows.get(at).original(), outputs, answers, at)))
                .toList();
    }

    private Points encode(List<Item> rows) {
        QueryEncoder encoder = model.model().encoder();
        IntFunction<QueryRow> values = row -> position -> rows.get(row).values()[position];
        unseen.merge(encoder.unseenAmong(rows.size(), values));
        return encoder.encodeAll(rows.size(), values, width > encoder.features().size());
    }

    private record Answered(
            @Nullable Object[] values, @Nullable Object original, Outputs wanted, Model.Answers answers, int row)
            implements ScoredRow {
        @Override
        public double[] outputs() {
            return wanted.values(answers, row);
        }

        @Override
        public List<String> remarks() {
            return wanted.remarks(answers, row);
        }

        @Override
        public PredictiveDistribution distribution() {
            return answers.total().select(row);
        }
    }
}
