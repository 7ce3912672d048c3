package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.kernels.data.ModelDamage;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SlicedHead;
import io.copse.partitioning.model.SoftCache;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Feature;
import io.copse.scorer.Scorer;
import io.copse.spark.runtime.FittedModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.SparkSession;

/** A saved model whose shards are read when they are asked for, and forgotten when memory runs short. */
public final class OpenModel {

    private final Location location;
    private final SavedModel saved;
    private final SoftCache<Shard> shards;

    public OpenModel(Location location) throws IOException {

        this.location = location;
        saved = SavedModel.open(ModelFolder.at(location));
        shards = new SoftCache<>(saved.shards().size(), this::read);
    }

    public Model model() {
        return saved.model();
    }

    /** A column of true labels, read as the model's were. */
    public Field labelField(int column, String name) {
        return new Field(column, model().classes().isEmpty() ? Feature.number(name) : Feature.category(name));
    }

    /** Of a classifier whose stage had them. */
    public double[] thresholds() {
        return saved.stage().thresholds(model().classes().size());
    }

    /** The name of the column that it was trained to predict. */
    public String label() {
        return saved.stage().text("labelCol");
    }

    /** The name of the column that weighted its training rows; empty if none did. */
    public String weight() {
        return saved.stage().text("weightCol");
    }

    public void verifyShards() throws IOException {
        saved.verifyShards();
    }

    public Shard shard(int index) {
        return shards.get(index);
    }

    /** The job, with a row for each label if the model has several and the input does not say which a row is. */
    public Job adapt(Job job) {
        return model().features().stream()
                .filter(Feature::namesLabels)
                .filter(key -> job.table().find(key.name()).isEmpty())
                .findFirst()
                .map(key -> job.stacked(
                        new StackedTable(job.table(), key.levels(), label(), model().head() instanceof SlicedHead)))
                .orElse(job);
    }

    public Scorer scorer() {
        return new Scorer(model(), this::shard, thresholds());
    }

    Location location() {
        return location;
    }

    SavedModel saved() {
        return saved;
    }

    FittedModel on(SparkSession spark) throws IOException {
        return FittedModel.load(spark, saved);
    }

    /** The model's features, each matched to a column by name, and then the weight if both have one. */
    public List<Field> fieldsIn(Table table) {
        Set<String> known = new HashSet<>(List.of(label()));
        model().features().forEach(feature -> known.add(feature.name()));
        List<Field> fields = new ArrayList<>();
        Set<String> attributes = Horizon.attributesOf(model());
        for (Feature feature : model().features()) {
            if (attributes.contains(feature.name())
                    && table.find(feature.name()).isEmpty()) {
                fields.add(Field.absent(feature));
                continue;
            }
            int column = table.require(feature.name(), "is a feature of the model");
            String found = table.names().get(column);
            if (!found.equals(feature.name()) && known.contains(found)) {
                throw new InvalidInputException(
                        table + " has no column '" + feature.name() + "', which is a feature of the model; '" + found
                                + "' was another column in training. Add it.");
            }
            fields.add(new Field(column, feature));
        }
        String weight = model().weights().column();
        if (model().weights().areUsed()) {
            table.find(weight).ifPresent(column -> fields.add(new Field(column, Feature.number(weight))));
        }
        return fields;
    }

    private Shard read(int index) {
        try {
            byte[] content = saved.folder().readShard(index, saved.shards().get(index));
            return ModelDamage.refusedIn(() -> model().head().open(content));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
