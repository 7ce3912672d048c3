/** Internal: running training, storage and shards on Spark's executors. */
package io.copse.spark.runtime;
