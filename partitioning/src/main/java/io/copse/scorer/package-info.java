/** Public API: predictions from a saved model, with no Spark or Scala on the classpath. */
package io.copse.scorer;
