/** What {@code scripts/benchmark} runs. Not part of the product. */
package io.copse.benchmarks;
