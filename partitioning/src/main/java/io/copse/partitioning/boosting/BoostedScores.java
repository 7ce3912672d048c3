package io.copse.partitioning.boosting;

import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.TreeShapley;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.TreeScores;
import io.copse.partitioning.table.LabelScale;
import java.util.Arrays;
import java.util.List;

/** The folds' mean score, before any link is undone. */
final class BoostedScores implements TreeScores {
    private final BoostedGp gp;
    private final Coordinates coordinates;
    private final int players;
    private final List<TreeShapley> folds;

    BoostedScores(BoostedGp gp, Coordinates coordinates, Points background, int[] playerOf) {
        this.gp = gp;
        this.coordinates = coordinates;
        players = Arrays.stream(playerOf).max().orElseThrow() + 1;
        Points placed = gp.columns().ofQueries(background, coordinates);
        BinnedRows binned = gp.bins().bin(placed);
        int[] ofColumn = Indices.select(playerOf, gp.columns().featureOf(coordinates, new LabelScale(0, 1)));
        folds = gp.means().sums().stream()
                .map(sum -> new TreeShapley(sum, placed, binned, ofColumn))
                .toList();
    }

    @Override
    public double[] at(Points queries) {
        Points placed = gp.columns().ofQueries(queries, coordinates);
        BinnedRows binned = gp.bins().bin(placed);
        double[] scores = new double[gp.means().outputs() * queries.count()];
        gp.means().sums().forEach(sum -> Vectors.addScaled(scores, 1.0 / folds.size(), sum.scores(placed, binned)));
        return scores;
    }

    @Override
    public double[][] shapley(Points query) {
        Points placed = gp.columns().ofQueries(query, coordinates);
        BinnedRows binned = gp.bins().bin(placed);
        double[][] values = new double[gp.means().outputs()][players];
        folds.forEach(fold -> fold.addTo(values, 1.0 / folds.size(), placed, binned, 0));
        return values;
    }
}
