/** The model that co-training saves: one exact GP on a party's rows and on the answers that it was given. */
package io.copse.partitioning.specialist.cotrained;
