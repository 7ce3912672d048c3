package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every registered method promises, on the columns that its declaration asks for. */
@ParameterizedClass
@MethodSource("io.copse.partitioning.registry.Methods#names")
class MethodContractTest {
    private static final TestTable TRAIN = TestTable.surface(400, 1).onGrid();

    @Parameter
    String expert;

    private Declaration declaration() {
        return Methods.named(expert).declaration();
    }

    private ResidentModel fit(TestTable table, int rowsPerBlock, int threads) {
        MethodCase example = MethodCase.of(expert, 400);
        return table.fit(example.columns(), example.settings(), rowsPerBlock, threads);
    }

    @Test
    void neitherOrderBlocksThreadsSavingNorTheBatchChangeAnAnswer(@TempDir Path folder) throws IOException {
        MethodCase example = MethodCase.of(expert, 400);
        Points queries = example.queries();
        List<double[]> shuffled = new ArrayList<>(example.table().rows());
        Collections.shuffle(shuffled, new Random(1));
        ModelFolder saved = ModelFolder.local(folder.toString());
        new ModelSaver(saved, false, "")
                .save(fit(new TestTable(shuffled), 37, 3), StageState.of(TRAIN.columns(), Settings.of(expert)));
        ResidentModel loaded = SavedModel.open(saved).load();
        PredictiveDistribution batch = fit(example.table(), 400, 1).predict(queries);
        assertThat(loaded.predict(queries)).usingRecursiveComparison().isEqualTo(batch);
        for (int row = 0; row < 20; row++) {
            PredictiveDistribution alone = loaded.predict(queries.select(new int[] {row}));
            assertThat(alone.mean(0)).isCloseTo(batch.mean(row), within(1e-9));
            assertThat(alone.variance(0)).isPositive().isCloseTo(batch.variance(row), within(1e-9));
        }
    }

    @Test
    void aBadOptionIsRefusedBeforeAnyRowIsRead() {
        assertThatThrownBy(() -> new Trainer(Settings.of(expert).withOption("colour", "1")))
                .hasMessageContaining("no option 'colour'");
        for (ExpertOption<?> option : declaration().options()) {
            assertThatThrownBy(() -> new Trainer(Settings.of(expert).withOption(option.name(), "")))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll(option.name(), option.range());
        }
    }

    @Test
    void aMissingRoleIsNamed() {
        org.junit.jupiter.api.Assumptions.assumeFalse(declaration().needed().isEmpty());
        assertThatThrownBy(() -> TRAIN.fit(Settings.of(expert)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(expert, "needs", "--");
    }
}
