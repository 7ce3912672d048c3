/** Internal: the family of Matérn experts, which joins the dense mathematics to KD-trees and fusion. */
package io.copse.partitioning.matern;
