package io.copse.kernels.gp.multiscale;

import io.copse.kernels.data.Rows;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** Training rows in blocks, wherever those lie. */
public interface RowSource {
    /** One result for each block, always in the same order, so that sums over blocks round the same way. */
    <R extends Serializable> List<R> map(Pass<R> pass);

    /** Work on one block, which may be empty. */
    interface Pass<R> extends Function<Rows, R>, Serializable {}
}
