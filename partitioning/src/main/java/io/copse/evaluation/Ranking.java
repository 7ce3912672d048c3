package io.copse.evaluation;

import java.io.Serializable;
import java.util.List;

/** How well predictions put rows in order of their label per unit of exposure: the Gini index of the Lorenz curve. */
final class Ranking implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BANDS = 10;

    /** The sums are of exposure, labels and predictions. */
    private final Bins byPrediction = new Bins();

    private final Bins byLabel = new Bins();

    /** Rates that differ only by the rounding of their division are ties. */
    private static double rate(double amount, double exposure) {
        return exposure == 1 ? amount : (float) (amount / exposure);
    }

    void add(double label, double predicted, double exposure, double weight) {
        byPrediction.add(rate(predicted, exposure), weight * exposure, weight * label, weight * predicted);
        byLabel.add(rate(label, exposure), weight * exposure, weight * label);
    }

    void merge(Ranking other) {
        byPrediction.merge(other.byPrediction);
        byLabel.merge(other.byLabel);
    }

    /** Twice the area between the curve and the diagonal. NaN if a label is negative, or all are 0. */
    double gini() {
        List<Bins.Bin> labels = byLabel.ascending();
        return labels.isEmpty() || labels.get(0).least() < 0
                ? Double.NaN
                : concentration(byPrediction.ascending()) / total(labels, 1);
    }

    /** As a share of what the labels' own order reaches. NaN if they are all alike. */
    double normalisedGini() {
        List<Bins.Bin> labels = byLabel.ascending();
        return labels.size() < 2 ? Double.NaN : concentration(byPrediction.ascending()) / concentration(labels);
    }

    /** The actual and the expected rate of each tenth of the exposure, by rising prediction. */
    List<double[]> tenths() {
        return byPrediction.bands(BANDS).stream()
                .map(band -> new double[] {band.sums()[1] / band.sums()[0], band.sums()[2] / band.sums()[0]})
                .toList();
    }

    private static double concentration(List<Bins.Bin> bins) {
        double exposure = total(bins, 0);
        double before = 0;
        double sum = 0;
        for (Bins.Bin bin : bins) {
            sum += bin.sums()[1] * ((2 * before + bin.sums()[0]) / exposure - 1);
            before += bin.sums()[0];
        }
        return sum;
    }

    private static double total(List<Bins.Bin> bins, int sum) {
        return bins.stream().mapToDouble(bin -> bin.sums()[sum]).sum();
    }
}
