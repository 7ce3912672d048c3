package io.copse.partitioning.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Optional;

/** {@code --expert boosted}: the {@link BoostedFamily} alone. Its trees are the model's one shard. */
public final class BoostedMethod implements Method {
    private final BoostedFamily family;

    public BoostedMethod() {
        this(Constraints.NONE);
    }

    public BoostedMethod(Constraints constraints) {
        family = new BoostedFamily(constraints);
    }

    @Override
    public Declaration declaration() {
        return family.declaration().taking(Feature.Role.EXPOSURE);
    }

    @Override
    public Head read(BinaryReader in) {
        return new EncodingOnly(Coordinates.read(in));
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Target target = Target.ofNumbers(table, LabelWarp.choose(table, family, context), context);
        Fit fit = family.fit(target, Optional.empty(), engine, context).fit().orElseThrow();
        BoostedHead head = (BoostedHead) fit.head();
        return new Fit(
                new EncodingOnly(head.coordinates()),
                engine.distribute(List.of(BinaryWriter.bytesOf(head.gp()::write))),
                fit.cells(),
                fit.largestCell(),
                fit.validation(),
                fit.families(),
                fit.skipped());
    }

    private record EncodingOnly(Coordinates coordinates) implements EncodingHead {
        @Override
        public Shard open(byte[] shard) {
            return new BoostedHead(coordinates, BoostedGp.read(new BinaryReader(shard), coordinates), Indicators.NONE)
                    .open(shard);
        }

        @Override
        public void write(BinaryWriter out) {
            coordinates.write(out);
        }
    }
}
