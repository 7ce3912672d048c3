package io.copse.partitioning.specialist.additive;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.additive.AdditiveGp;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.List;

/** An additive model is small however many rows it learned from, so it is one shard. */
record AdditiveHead(List<String> componentNames) implements Head {

    @Override
    public Shard open(byte[] shard) {
        return new Opened(AdditiveGp.read(new BinaryReader(shard)));
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeStrings(componentNames);
    }

    private record Opened(AdditiveGp model) implements Shard {
        @Override
        public List<LatentEstimate> estimate(Points queries) {
            return List.of(LatentEstimate.of(model.predict(queries), model.noiseVariance(), 0));
        }

        @Override
        public List<LatentGaussians> components(Points queries) {
            return model.components(queries).stream()
                    .map(curve -> new LatentGaussians(curve.mean(), curve.variance(), new double[queries.count()]))
                    .toList();
        }
    }
}
