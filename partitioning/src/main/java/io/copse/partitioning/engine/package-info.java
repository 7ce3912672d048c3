/** Internal: the few distributed operations that training needs, so that it can be written and tested without Spark. */
package io.copse.partitioning.engine;
