package io.copse.partitioning.specialist.cotrained;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.cotrained.AdvisedGp;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.List;

/** The one shard holds the rows, the answers and the kernel. */
record CoTrainedHead(ViewEncoding encoding) implements Head {
    @Override
    public void write(BinaryWriter out) {
        encoding.write(out);
    }

    @Override
    public Shard open(byte[] shard) {
        AdvisedGp gp = AdvisedGp.read(new BinaryReader(shard));
        return queries -> List.of(LatentEstimate.of(
                gp.predict(encoding.coordinates(queries)), gp.kernel().noiseVariance(), 0));
    }
}
