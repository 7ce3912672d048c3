/**
 * Public API: Copse as MLlib stages. Start at {@link io.copse.spark.GaussianProcessRegressor}. The packages below this
 * one are internal.
 */
package io.copse.spark;
