package io.copse.cli.job;

import io.copse.cli.input.SparkRows;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.UnseenCategories;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Gathers {@link UnseenCategories} while Spark passes over the rows. A task that runs twice counts once. */
record UnseenOnSpark(
        List<Feature> features,
        Condenser condenser,
        CollectionAccumulator<Map.Entry<Integer, UnseenCategories>> byPartition)
        implements Serializable {
    static UnseenOnSpark of(Model model, JavaSparkContext context) {
        return new UnseenOnSpark(
                model.features(), model.condenser(), context.sc().collectionAccumulator());
    }

    JavaRDD<SparkRows.Item> watch(JavaRDD<SparkRows.Item> items) {
        return features.stream().noneMatch(Feature::isCategory)
                ? items
                : items.mapPartitionsWithIndex(this::watch, true);
    }

    UnseenCategories total() {
        Map<Integer, UnseenCategories> distinct = new HashMap<>();
        byPartition.value().forEach(part -> distinct.put(part.getKey(), part.getValue()));
        UnseenCategories all = new UnseenCategories();
        distinct.values().forEach(all::merge);
        return all;
    }

    private Iterator<SparkRows.Item> watch(int partition, Iterator<SparkRows.Item> items) {
        QueryEncoder encoder = new QueryEncoder(features, condenser);
        UnseenCategories unseen = new UnseenCategories();
        // Spark sends it to the driver when the task ends, by when it is complete.
        byPartition.add(new AbstractMap.SimpleImmutableEntry<>(partition, unseen));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return items.hasNext();
            }

            @Override
            public SparkRows.Item next() {
                SparkRows.Item item = items.next();
                unseen.merge(encoder.unseenAmong(1, row -> position -> item.values()[position]));
                return item;
            }
        };
    }
}
