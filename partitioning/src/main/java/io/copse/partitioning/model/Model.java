package io.copse.partitioning.model;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * All of a fitted model but its shards. {@link #answer} is the one way to a prediction: the driver, the executors and
 * the scorer all call it.
 *
 * @param importances each feature's share of what the model explains
 */
public record Model(
        List<Feature> features, LabelScale labelScale, Head head, double[] importances, TrainingSummary summary)
        implements Serializable {

    /** Answers encoded queries in the label's units, asking each shard once. */
    public Answers answer(Points queries, IntFunction<Shard> shards, boolean withComponents) {
        Answers answers = standardised(head, queries, shards, withComponents);
        List<Predictions> components = answers.components();
        restoreUnits(answers.total(), labelScale);
        for (int i = 0; i < components.size(); i++) {
            // The first component carries the label's centre, so that the components still sum to the prediction.
            restoreUnits(components.get(i), i == 0 ? labelScale : new LabelScale(0, labelScale.spread()));
        }
        return answers;
    }

    /** The same for standardised labels, which needs no finished model. */
    public static Answers standardised(Head head, Points queries, IntFunction<Shard> shards, boolean withComponents) {
        Predictions total = Predictions.zeros(queries.count());
        List<Predictions> components = new ArrayList<>();
        for (int i = 0; withComponents && i < head.componentNames().size(); i++) {
            components.add(Predictions.zeros(queries.count()));
        }
        int[][] queriesOfShard = Indices.group(head.route(queries), head.shardCount());
        for (int index = 0; index < queriesOfShard.length; index++) {
            int[] asked = queriesOfShard[index];
            if (asked.length == 0) {
                continue;
            }
            Shard shard = shards.apply(index);
            Points selected = asked.length == queries.count() ? queries : queries.select(asked);
            total.place(shard.predict(selected), asked);
            List<Predictions> parts = components.isEmpty() ? List.of() : shard.components(selected);
            for (int i = 0; i < parts.size(); i++) {
                components.get(i).place(parts.get(i), asked);
            }
        }
        return new Answers(total, components);
    }

    private static void restoreUnits(Predictions predictions, LabelScale scale) {
        for (int i = 0; i < predictions.count(); i++) {
            predictions.mean()[i] = scale.restore(predictions.mean()[i]);
            predictions.variance()[i] = scale.restoreVariance(predictions.variance()[i]);
            predictions.latentVariance()[i] = scale.restoreVariance(predictions.latentVariance()[i]);
        }
    }

    /** Predictions and, if they were asked for, one batch for each of {@link Head#componentNames}. */
    public record Answers(Predictions total, List<Predictions> components) {}
}
