package io.copse.training;

import io.copse.kernels.data.Parallel;
import io.copse.kernels.linalg.Backends;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Classes;
import io.copse.partitioning.table.RawBlock;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Fits models with one choice of settings, on an engine or on this JVM's threads. */
public final class Training {
    private final Settings settings;
    private final Trainer trainer;

    /** Refuses bad settings at once, before any row is read. */
    public Training(Settings settings) {
        this.settings = settings;
        trainer = new Trainer(settings);
    }

    /** Starts to load the libraries that a fit and a save need, for a caller that has rows to read meanwhile. */
    public static void preload() {
        Parallel.inBackground(() -> {
            Backends.name();
            Lbfgs.preload();
            Json.preload();
        });
    }

    public Settings settings() {
        return settings;
    }

    /** The result's shards last only until the engine closes. */
    public TrainedModel fit(RowLayout layout, Distributed<RawBlock> blocks, Engine engine) {
        return described(layout, trainer.train(layout.columns(), blocks, engine));
    }

    /** As {@link #fit(RowLayout, Distributed, Engine)}. A decision that does not suit the classes is refused before the work. */
    public TrainedModel fit(RowLayout layout, Distributed<RawBlock> blocks, Engine engine, Decision decision) {
        if (!decision.isStated()) {
            return fit(layout, blocks, engine);
        }
        Distributed<RawBlock> kept = blocks.keep();
        decision.thresholds(
                layout.columns().hasClasses()
                        ? Classes.of(layout.columns(), kept, new Notes()).presentNames()
                        : List.of());
        TrainedModel trained = fit(layout, kept, engine);
        return new TrainedModel(
                trained.model(),
                trained.shards(),
                trained.stage().deciding(decision, trained.model().classes()));
    }

    public LocalModel fit(RowLayout layout, Iterator<@Nullable Object[]> rows) {
        return fitBlocks(layout, layout.pack(rows));
    }

    /** From rows that {@link RowLayout#pack} has packed. */
    public LocalModel fitBlocks(RowLayout layout, Iterator<RawBlock> packed) {
        return onThreads(layout, packed, (blocks, engine) -> trainer.train(layout.columns(), blocks, engine));
    }

    /** By this very instance of a registered method, which may know more than the rows. */
    public LocalModel fit(Method method, RowLayout layout, Iterator<@Nullable Object[]> rows) {
        return onThreads(
                layout, layout.pack(rows), (blocks, engine) -> trainer.train(method, layout.columns(), blocks, engine));
    }

    private LocalModel onThreads(
            RowLayout layout,
            Iterator<RawBlock> packed,
            BiFunction<Distributed<RawBlock>, Engine, Trainer.Trained> train) {
        List<RawBlock> blocks = new ArrayList<>();
        packed.forEachRemaining(blocks::add);
        LocalEngine engine = new LocalEngine(Runtime.getRuntime().availableProcessors());
        return described(layout, train.apply(engine.distribute(blocks), engine)).collect();
    }

    private TrainedModel described(RowLayout layout, Trainer.Trained trained) {
        return new TrainedModel(trained.model(), trained.shards(), StageState.of(layout.columns(), settings));
    }
}
