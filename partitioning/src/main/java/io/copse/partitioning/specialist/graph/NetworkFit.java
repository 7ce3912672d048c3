package io.copse.partitioning.specialist.graph;

import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.graph.EffectDoubt;
import io.copse.kernels.specialist.graph.GraphField;
import io.copse.kernels.specialist.graph.GraphLearner;
import io.copse.kernels.specialist.graph.Network;
import io.copse.kernels.specialist.graph.NodeEvidence;
import io.copse.kernels.specialist.graph.NodeRows;
import io.copse.kernels.specialist.graph.NodeTotals;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.table.TrainingTable;

/**
 * The field and the features' effects. The effects and the dispersion are learned on the driver from a sample of the rows. If there
 * are more, or nothing but the field is to be learned, executors sum all rows by node and the field is learned from those sums.
 *
 * @param evidence that the field was fitted to
 */
record NetworkFit(
        LinkedLabels link,
        GraphField field,
        NodeEvidence evidence,
        double[] coefficients,
        EffectDoubt doubt,
        double noise) {
    private static final int SEARCH_ROWS = 32_768;
    /** A large network gets more, since the dispersion shows only among rows that lie close. */
    private static final int SEARCH_ROWS_PER_NODE = 2;
    /** By which the negative binomial's bound must exceed the Poisson's. */
    private static final double LEAST_GAIN = 2;
    /** Of sums whose rows are weighted by the last field. */
    private static final int REWEIGHTINGS = 2;

    /** A Poisson likelihood that the user did not ask for may give way to the negative binomial. */
    static NetworkFit learn(NodeSums sums, TrainingTable table, Network network, NodeTotals plain, Settings settings) {
        LinkedLabels link = sums.link();
        boolean chooses = settings.likelihood().equals("auto") && link.law() == RowLikelihood.Law.POISSON;
        if (sums.terms().count() == 0 && !chooses && link.law() != RowLikelihood.Law.NEGATIVE_BINOMIAL) {
            GraphField field = GraphLearner.learn(network, plain);
            return new NetworkFit(
                    link,
                    field,
                    plain,
                    new double[0],
                    EffectDoubt.NONE,
                    field.prior().noise());
        }
        int searched = settings.maxExpertRows() > 0
                ? settings.maxExpertRows()
                : Math.max(SEARCH_ROWS, SEARCH_ROWS_PER_NODE * network.nodes());
        NodeRows rows = sums.rowsOf(table.sample().first(searched).rows());
        GraphLearner.RowFit best = GraphLearner.learn(network, rows);
        if (chooses) {
            GraphLearner.RowFit dispersed =
                    GraphLearner.learn(network, rows.under(RowLikelihood.Law.NEGATIVE_BINOMIAL));
            best = dispersed.bound() > best.bound() + LEAST_GAIN ? dispersed : best;
        }
        boolean dispersed = best.rows().law() == RowLikelihood.Law.NEGATIVE_BINOMIAL;
        double dispersion = dispersed ? best.field().prior().noise() : 0;
        GraphField field = best.field();
        NodeEvidence evidence = best.rows().condensed();
        for (int pass = 0; rows.labels().length < table.rowCount() && pass < (dispersed ? REWEIGHTINGS : 1); pass++) {
            NodeTotals totals = sums.over(
                    table, best.coefficients(), dispersion, field.beliefs().mean());
            field = GraphLearner.learn(network, totals);
            evidence = totals;
        }
        return new NetworkFit(
                new LinkedLabels(best.rows().law(), link.scale(), link.exposure()),
                field,
                evidence,
                best.coefficients(),
                EffectDoubt.of(best.rows(), best.field()),
                dispersed ? dispersion : field.prior().noise());
    }

    RowLikelihood likelihood() {
        return new RowLikelihood(link.law(), link.law() == RowLikelihood.Law.NEGATIVE_BINOMIAL ? 1 / noise : noise);
    }
}
