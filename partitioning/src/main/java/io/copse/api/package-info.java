/** Public API: builds a table, fits a model to it, predicts, saves and loads, all without Spark. */
package io.copse.api;
