package io.copse.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** What MLlib's stages get from Scala and ours lack. */
final class Stages {
    private Stages() {}

    /** Sets a param and returns the stage as its own type. */
    static <S extends Params, T> S with(S stage, Param<T> param, T value) {
        stage.set(param, value);
        return stage;
    }
}
