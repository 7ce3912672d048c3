/** The expert `deep`: series whose smoothness or amplitude changes. */
package io.copse.partitioning.specialist.deep;
