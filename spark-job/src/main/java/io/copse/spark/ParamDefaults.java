package io.copse.spark;

import io.copse.training.Choices;

/** The defaults of the stages' params. */
final class ParamDefaults {
    private ParamDefaults() {}

    static void applyTo(GaussianProcessParams stage) {
        applyShared(stage);
        stage.setDefault(stage.likelihood(), Choices.DEFAULTS.likelihood());
        stage.setDefault(stage.bounds(), new double[0]);
        stage.setDefault(stage.timeZone(), "");
        stage.setDefault(stage.holidays(), "");
        stage.setDefault(stage.exceedanceCol(), "");
        stage.setDefault(stage.exceedanceThreshold(), 0.0);
        stage.setDefault(stage.distributionCol(), "");
        stage.setDefault(stage.spaceCols(), new String[0]);
        stage.setDefault(stage.timeCol(), "");
        stage.setDefault(stage.exposureCol(), "");
        stage.setDefault(stage.edges(), "");
        stage.setDefault(stage.nodeCol(), "");
        stage.setDefault(stage.seriesCol(), "");
        stage.setDefault(stage.seriesCols(), new String[0]);
        stage.setDefault(stage.varianceCol(), "");
        stage.setDefault(stage.latentVarianceCol(), "");
        stage.setDefault(stage.lowerCol(), "");
        stage.setDefault(stage.upperCol(), "");
        stage.setDefault(stage.intervalLevel(), Choices.INTERVAL_LEVEL);
        stage.setDefault(stage.quantilesCol(), "");
        stage.setDefault(
                stage.quantileProbabilities(), new double[] {0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99});
        stage.setDefault(stage.componentsCol(), "");
    }

    static void applyTo(GaussianProcessClassifierParams stage) {
        applyShared(stage);
        stage.setDefault(stage.uncertaintyCol(), "uncertainty");
    }

    private static void applyShared(ExpertParams stage) {
        stage.setDefault(stage.inputCols(), new String[0]);
        stage.setDefault(stage.weightCol(), "");
        stage.setDefault(stage.groupCol(), "");
        stage.setDefault(stage.orderedByCol(), "");
        stage.setDefault(stage.textCols(), new String[0]);
        stage.setDefault(stage.increasingCols(), new String[0]);
        stage.setDefault(stage.decreasingCols(), new String[0]);
        stage.setDefault(stage.saveRows(), true);
        stage.setDefault(stage.handleInvalid(), "error");
        stage.setDefault(stage.expert(), Choices.DEFAULTS.expert());
        stage.setDefault(stage.kernel(), "");
        stage.setDefault(stage.expertOptions(), new String[0]);
        stage.setDefault(stage.maxExpertRows(), 0);
        stage.setDefault(stage.timeLimit(), 0.0);
        stage.setDefault(stage.correlationDegree(), 0);
        stage.setDefault(stage.fusion(), Choices.DEFAULTS.fusion());
        stage.setDefault(stage.calibrate(), true);
        stage.setDefault(stage.seed(), 0L);
        stage.setDefault(stage.similarRowsCol(), "");
        stage.setDefault(stage.unfamiliarCol(), "");
        stage.setDefault(stage.noiseShareCol(), "");
        stage.setDefault(stage.contributionsCol(), "");
    }
}
