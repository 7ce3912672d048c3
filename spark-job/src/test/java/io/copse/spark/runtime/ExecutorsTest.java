package io.copse.spark.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class ExecutorsTest {
    @Test
    void aTaskMayTakeAFractionOfACore() {
        SparkConf conf = new SparkConf(false).set("spark.executor.cores", "4");
        assertThat(Executors.of(conf.set("spark.task.cpus", "0.5")).concurrentTasks())
                .isEqualTo(8);
        assertThat(Executors.of(conf.set("spark.task.cpus", "1.5")).concurrentTasks())
                .isEqualTo(2);
    }
}
