package io.copse.partitioning.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.ConditionedGp;
import io.copse.kernels.gp.DenseGp;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.local.CellShape;
import java.io.Serializable;

/** How rows are cut into cells, and what is solved within one. */
sealed interface CellLayout extends Serializable {

    CellShape shape();

    ConditionedGp condition(Kernel kernel, Rows rows);

    /** Roughly the most numbers that conditioning on this many rows holds at once. */
    long numbersToFit(int rows);

    void write(BinaryWriter out);

    static CellLayout read(BinaryReader in) {
        if (!in.readBoolean()) {
            return new Overlapping(CellShape.read(in));
        }
        Correlated layout = new Correlated(
                CellShape.read(in), in.readInt(), in.readInt(), in.readDouble(), Fusion.named(in.readString()));
        in.require(
                layout.blockRows > 0 && layout.correlationDegree > 0 && layout.sparsity > 0 && layout.sparsity <= 1,
                "a correlated model without blocks");
        return layout;
    }

    /** A cell is one block and the rows that it borrows, under one exact GP. */
    record Overlapping(CellShape shape) implements CellLayout {
        @Override
        public ConditionedGp condition(Kernel kernel, Rows rows) {
            return DenseGp.of(kernel, rows);
        }

        @Override
        public long numbersToFit(int rows) {
            // Two triangles: the factor, and its inverse for leave-one-out.
            return (long) rows * rows;
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeBoolean(false);
            shape.write(out);
        }
    }

    /** A cell is many blocks under one correlated model, and borrows nothing. */
    record Correlated(CellShape shape, int blockRows, int correlationDegree, double sparsity, Fusion fusion)
            implements CellLayout {

        /** A region keeps one and a half; the precision, its factor and the selected inverse add about as much again. */
        private static final int MATRICES_PER_REGION = 3;

        private static final int WORKING_MATRICES = 4;

        @Override
        public ConditionedGp condition(Kernel kernel, Rows rows) {
            return new CorrelatedGp(kernel, rows, this);
        }

        @Override
        public long numbersToFit(int rows) {
            long regionRows = Math.min(rows, (long) blockRows * correlationDegree);
            long regions = Math.max(1, (rows - 1) / blockRows + 2 - correlationDegree);
            return (long) (regionRows
                    * regionRows
                    * sparsity
                    * (MATRICES_PER_REGION * regions * sparsity + WORKING_MATRICES));
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeBoolean(true);
            shape.write(out);
            out.writeInt(blockRows);
            out.writeInt(correlationDegree);
            out.writeDouble(sparsity);
            out.writeString(fusion.toString());
        }
    }
}
