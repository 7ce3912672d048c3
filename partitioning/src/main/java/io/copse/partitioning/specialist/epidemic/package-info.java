/** The expert `epidemic`: deaths and the reproduction number of each region. */
package io.copse.partitioning.specialist.epidemic;
