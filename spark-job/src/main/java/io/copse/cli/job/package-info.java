/**
 * Internal: carries out a command. A small local CSV file is handled in this JVM, which spares it Spark's start-up;
 * anything else runs on Spark. Both give the same model and the same numbers.
 */
package io.copse.cli.job;
