package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.replicates.TrialCurves;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers the keys that training did not see, each query under its own treatments. */
record NewTrials(TrialsHead head, TrialCurves curves) implements SeriesExpert {
    @Override
    public LatentGaussians predict(Points queries) {
        return answer(queries, 1, (expert, own) -> List.of(expert.predict(own))).get(0);
    }

    @Override
    public List<LatentGaussians> components(Points queries) {
        return answer(queries, head.parts().size(), SeriesExpert::components);
    }

    private List<LatentGaussians> answer(
            Points queries, int count, BiFunction<SeriesExpert, Points, List<LatentGaussians>> ask) {
        List<LatentGaussians> answers = Stream.generate(() -> LatentGaussians.zeros(queries.count()))
                .limit(count)
                .toList();
        FeatureTerms terms = head.terms();
        IntStream.range(0, queries.count())
                .boxed()
                .collect(Collectors.groupingBy(query -> List.of(
                        DoubleBuffer.wrap(terms.values(queries, query)),
                        DoubleBuffer.wrap(terms.doubts(queries, query)))))
                .forEach((treatments, alike) -> {
                    int[] asked = alike.stream().mapToInt(query -> query).toArray();
                    List<LatentGaussians> parts = ask.apply(
                            new TrialExpert(
                                    head,
                                    curves,
                                    curves.ofNewTrial(treatments.get(0).array()),
                                    treatments.get(1).array(),
                                    head.spread()),
                            queries.select(asked));
                    IntStream.range(0, count).forEach(part -> answers.get(part).place(parts.get(part), asked));
                });
        return answers;
    }
}
