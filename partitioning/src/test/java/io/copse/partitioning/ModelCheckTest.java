package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.TrainingSummary;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.boosting.BoostedFamily;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.ensemble.Ensemble;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.local.LocalFamily;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.tree.TreeFamily;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A family whose saved form does not answer as its held-out rows promised. */
class ModelCheckTest {
    private static final TestTable TEST = TestTable.surface(500, 2);

    /** Boosted trees, whose served means are multiplied by a factor. */
    private record Faulty(double factor) implements Family {
        @Override
        public Declaration declaration() {
            return new BoostedFamily().declaration();
        }

        @Override
        public EncodingHead readMember(BinaryReader in) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Fitted fit(Target target, Optional<Fit> rivals, Engine engine, FitContext context) {
            Fitted sound = new BoostedFamily().fit(target, rivals, engine, context);
            return new Fitted(
                    sound.fit().map(fit -> fit.withHead(new FaultyHead((EncodingHead) fit.head(), factor))),
                    sound.importances());
        }
    }

    private record FaultyHead(EncodingHead sound, double factor) implements EncodingHead {
        @Override
        public Coordinates coordinates() {
            return sound.coordinates();
        }

        @Override
        public Shard open(byte[] shard) {
            return queries -> sound.open(shard).estimate(queries).stream()
                    .map(estimate -> estimate.withMean(Vectors.plus(estimate.mean(), factor - 1, estimate.mean())))
                    .toList();
        }

        @Override
        public void write(BinaryWriter out) {
            throw new UnsupportedOperationException();
        }
    }

    private static ResidentModel fit(TestTable table, Columns columns, Family... families) {
        LocalEngine engine = new LocalEngine(2);
        return new Trainer(Settings.of("auto"))
                .train(
                        new Ensemble(families),
                        columns,
                        engine.distribute(table.blocks(columns, 1000, row -> 1)),
                        engine)
                .collect();
    }

    private static ResidentModel besideTrees(TestTable table, Columns columns, double factor) {
        return fit(table, columns, new LocalFamily(new LocalExperts(TreeFamily.forBlending())), new Faulty(factor));
    }

    @ParameterizedTest
    @CsvSource({"-60, label's mean", "0, held-out ones", "NaN, not finite"})
    void theModelFallsBackOnASoundFamily(double factor, String fault) {
        TestTable table = TestTable.surface(300, 1);
        ResidentModel model = besideTrees(table, table.columns(), factor);
        TrainingSummary summary = model.model().summary();
        assertThat(summary.warnings()).singleElement().asString().contains(fault, "'tree' alone");
        assertThat(summary.choices()).containsEntry("blend", "tree 1.00, boosted 0.00");
        assertThat(TEST.score(model).rmse()).isLessThan(0.2).isCloseTo(summary.leaveOneOutRmse(), withinPercentage(25));
    }

    @Test
    void soDoesAClassifier() {
        TestTable table = TestTable.classes(300, 1);
        ResidentModel model = besideTrees(table, table.classColumns(), -3);
        assertThat(model.model().summary().warnings())
                .singleElement()
                .asString()
                .contains("'tree' alone");
        assertThat(TestTable.classes(500, 2).score(model).nll()).isLessThan(0.5);
    }

    @Test
    void withNoSoundFamilyTheLabelsMeanIsLeft() {
        TestTable table = TestTable.surface(300, 1);
        ResidentModel model = fit(table, table.columns(), new Faulty(-1));
        assertThat(model.model().summary().warnings())
                .singleElement()
                .asString()
                .contains("falls back on the label's mean");
        assertThat(model.model().summary().leaveOneOutRmse())
                .isCloseTo(model.model().labelScale().spread(), withinPercentage(1));
        assertThat(TEST.score(model).coverage()).isGreaterThan(0.92);
    }

    @Test
    void aSoundModelIsLeftAlone() {
        TestTable table = TestTable.surface(300, 1);
        assertThat(besideTrees(table, table.columns(), 1).model().summary().warnings())
                .isEmpty();
    }
}
