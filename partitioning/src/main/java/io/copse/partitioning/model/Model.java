package io.copse.partitioning.model;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.ModelDamage;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.kernels.likelihood.RaisedDistribution;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Outlook;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.QueryEncoder;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All of a fitted model but its shards. {@link #answer} is the one way to a prediction: the driver, the executors and
 * the scorer all call it.
 *
 * @param importances each feature's share of what the model explains
 * @param reading as in {@link Columns}
 * @param condenser says what an encoded query holds
 * @param outlook for a number beyond the training period, if the rows have an order
 */
public record Model(
        List<Feature> features,
        LabelScale labelScale,
        Head head,
        Calibration calibration,
        Novelty novelty,
        LabelForm form,
        RowWeights weights,
        double[] importances,
        TrainingSummary summary,
        Map<String, String> reading,
        @Nullable Outlook outlook,
        Condenser condenser,
        Background background)
        implements Serializable {
    /** One that cannot be explained yet. */
    public Model(
            List<Feature> features,
            LabelScale labelScale,
            Head head,
            Calibration calibration,
            Novelty novelty,
            LabelForm form,
            RowWeights weights,
            double[] importances,
            TrainingSummary summary,
            Map<String, String> reading,
            @Nullable Outlook outlook,
            Condenser condenser) {
        this(
                features,
                labelScale,
                head,
                calibration,
                novelty,
                form,
                weights,
                importances,
                summary,
                reading,
                outlook,
                condenser,
                Background.NONE);
    }

    public Model against(Background value) {
        return new Model(
                features,
                labelScale,
                head,
                calibration,
                novelty,
                form,
                weights,
                importances,
                summary,
                reading,
                outlook,
                condenser,
                value);
    }

    public Model with(Head otherHead, @Nullable Outlook otherOutlook, TrainingSummary otherSummary) {
        return new Model(
                features,
                labelScale,
                otherHead,
                calibration,
                novelty,
                form,
                weights,
                importances,
                otherSummary,
                reading,
                otherOutlook,
                condenser,
                background);
    }

    /** The same model, for the features that were condensed to its own. */
    public Model ofInputs(List<Feature> inputs, double[] theirImportances, Condenser value) {
        return new Model(
                inputs,
                labelScale,
                head,
                calibration,
                novelty,
                form,
                weights,
                theirImportances,
                summary,
                reading,
                outlook,
                value,
                background);
    }

    public QueryEncoder encoder() {
        return new QueryEncoder(features, condenser);
    }

    /** The features that an encoded query begins with, as the head numbers them. A head of series finds one key among them. */
    public List<Feature> encodedFeatures() {
        return condenser.keptAmong(features);
    }

    /** The columns of an encoded query, without its weight. */
    public int width() {
        return condenser.width(features.size());
    }

    /** Answers encoded queries in the label's units, asking each shard once. One more column is their weight. */
    public Answers answer(Points queries, IntFunction<Shard> shards, boolean withComponents) {
        boolean weighted = queries.dimensions() > width();
        Points plain = weighted ? queries.columns(Indices.range(width())) : queries;
        return ModelDamage.refusedIn(() -> classes().isEmpty()
                ? compute(plain, weighted ? queries.column(width()) : new double[0], shards, withComponents)
                : classify(plain, shards));
    }

    /** The names of the classes in their order; none for a regression. */
    public List<String> classes() {
        return summary.classes();
    }

    /** A shard's estimates are then one for each class: its probability, and the doubt about that. */
    private Answers classify(Points queries, IntFunction<Shard> shards) {
        int count = classes().size();
        ClassDistribution predicted =
                new ClassDistribution(new double[queries.count()][count], new double[queries.count()]);
        LatentGaussians novel = LatentGaussians.zeros(queries.count());
        novelty.widen(novel, queries, ((EncodingHead) head).coordinates());
        head.forEachShard(queries, (shard, asked) -> {
            List<LatentEstimate> estimates = shards.apply(shard).estimate(queries.select(asked));
            for (int at = 0; at < asked.length; at++) {
                double strangeness = Math.min(1, novel.variance()[asked[at]]);
                for (int index = 0; index < count; index++) {
                    LatentEstimate estimate = estimates.get(index);
                    predicted.probabilities()[asked[at]][index] = estimate.mean()[at];
                    // Whatever lies between 0 and 1 and has this mean varies by no more.
                    double most =
                            Math.min(estimate.priorVariance()[at], estimate.mean()[at] * (1 - estimate.mean()[at]));
                    predicted.doubts()[asked[at]] += Math.min(
                                    most, estimate.variance()[at] + strangeness * estimate.priorVariance()[at])
                            / count;
                }
            }
        });
        return new Answers(predicted, List.of());
    }

    private Answers compute(Points queries, double[] rowWeights, IntFunction<Shard> shards, boolean withComponents) {
        LatentGaussians total = LatentGaussians.zeros(queries.count());
        List<LatentGaussians> components = Stream.generate(() -> LatentGaussians.zeros(queries.count()))
                .limit(withComponents ? head.componentNames().size() : 0)
                .toList();
        head.forEachShard(queries, (index, asked) -> {
            Shard shard = shards.apply(index);
            Points selected = asked.length == queries.count() ? queries : queries.select(asked);
            if (outlook == null) {
                total.place(within(selected, shard), asked);
            } else {
                int[][] sides = outlook.period().sides(selected);
                if (sides[0].length > 0) {
                    total.place(within(selected.select(sides[0]), shard), Indices.select(asked, sides[0]));
                }
                if (sides[1].length > 0) {
                    total.place(beyond(selected.select(sides[1]), shard, outlook), Indices.select(asked, sides[1]));
                }
            }
            List<LatentGaussians> parts = components.isEmpty() ? List.of() : shard.components(selected);
            for (int i = 0; i < parts.size(); i++) {
                components.get(i).place(parts.get(i), asked);
            }
        });

        weights.divideNoise(total, rowWeights);
        for (int i = 0; head.componentsAddUp() && i < components.size(); i++) {
            // The first component carries the label's centre, so that the components still sum to the
            // prediction.
            components.get(i).rescale(i == 0 ? labelScale.center() : 0, labelScale.spread());
        }
        total.rescale(labelScale.center(), labelScale.spread());
        return new Answers(
                head.hasFloors() ? RaisedDistribution.of(form, total, floors(queries, shards)) : form.predict(total),
                components);
    }

    private double[] floors(Points queries, IntFunction<Shard> shards) {
        double[] floors = new double[queries.count()];
        head.forEachShard(queries, (index, asked) -> {
            double[] own = shards.apply(index).floors(queries.select(asked));
            IntStream.range(0, asked.length).forEach(at -> floors[asked[at]] = own[at]);
        });
        return floors;
    }

    private LatentGaussians within(Points queries, Shard shard) {
        List<LatentEstimate> families = shard.estimate(queries);
        LatentGaussians blended = calibration.apply(families);
        if (head instanceof EncodingHead encoding) {
            novelty.widenByDisagreement(blended, families, calibration.blend(), queries, encoding.coordinates());
            novelty.widen(blended, queries, encoding.coordinates());
        }
        return blended;
    }

    private LatentGaussians beyond(Points queries, Shard shard, Outlook later) {
        return later.apply(
                shard.estimateLater(queries, later.period()),
                later.period().leads(queries),
                queries,
                novelty,
                ((EncodingHead) head).coordinates());
    }

    /** The names of the labels, if there are several. */
    public List<String> labels() {
        return features.stream()
                .filter(Feature::namesLabels)
                .findFirst()
                .map(Feature::levels)
                .orElse(List.of());
    }

    /** As {@link #answer}, for each query's {@link #labels} in turn, whichever of them its key names. */
    public Answers answerEveryLabel(Points queries, IntFunction<Shard> shards, boolean withComponents) {
        if (!(head instanceof SlicedHead sliced)) {
            return answer(forEachLabel(queries), shards, withComponents);
        }
        LatentGaussians total = ModelDamage.refusedIn(() -> sliced.estimateEveryLabel(queries, shards));
        if (queries.dimensions() > features.size()) {
            int labels = labels().size();
            weights.divideNoise(total, Vectors.of(total.count(), at -> queries.get(at / labels, features.size())));
        }
        return new Answers(form.predict(total), List.of());
    }

    /** Each query once for each of the {@link #labels} in turn, so that one solve answers them all. */
    private Points forEachLabel(Points queries) {
        int key = IntStream.range(0, features.size())
                .filter(at -> features.get(at).namesLabels())
                .findFirst()
                .orElseThrow();
        int labels = labels().size();
        Points repeated = queries.select(IntStream.range(0, queries.count() * labels)
                .map(at -> at / labels)
                .toArray());
        IntStream.range(0, repeated.count()).forEach(at -> repeated.set(at, key, at % labels));
        return repeated;
    }

    /** The answers to a batch.
     *
     *
     * @param components one batch for each of {@link Head#componentNames}, if they were asked for
     */
    public record Answers(
            PredictiveDistribution total,
            List<LatentGaussians> components,
            @Nullable Reasons reasons) {
        public Answers(PredictiveDistribution total, List<LatentGaussians> components) {
            this(total, components, null);
        }
    }
}
