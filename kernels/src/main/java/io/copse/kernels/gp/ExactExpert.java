package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import java.util.List;

/** Serves an expert's posterior as it is. It saves only what was learned, and so is rebuilt to answer. */
public record ExactExpert(Expert expert) implements TrainedExpert {
    @Override
    public LatentEstimate estimate(Points queries) {
        return LatentEstimate.of(expert, expert.predict(queries));
    }

    @Override
    public LatentEstimate leaveOneOut(int[] rows) {
        return LatentEstimate.of(expert, rows.length > 0 ? expert.leaveOneOut(rows) : Posterior.zeros(0));
    }

    @Override
    public List<String> warnings() {
        return expert.warnings();
    }

    @Override
    public void write(BinaryWriter out) {
        expert.write(out);
    }
}
