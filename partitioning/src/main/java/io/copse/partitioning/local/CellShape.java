package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.settings.Settings;
import java.io.Serializable;

/**
 * How a family wants its rows cut.
 *
 * @param maxRows the most rows that a cell owns
 * @param correlationDegree C: a cell also borrows up to C - 1 times as many nearby rows
 * @param members experts per cell
 * @param cellsAsked how many of the nearest cells answer a query
 */
public record CellShape(int maxRows, int correlationDegree, int members, int cellsAsked) implements Serializable {
    public static CellShape read(BinaryReader in) {
        CellShape shape = new CellShape(in.readInt(), in.readInt(), in.readInt(), in.readInt());
        in.require(
                shape.maxRows > 0 && shape.correlationDegree > 0 && shape.members > 0 && shape.cellsAsked > 0,
                "an empty cell shape");
        return shape;
    }

    public void write(BinaryWriter out) {
        out.writeInt(maxRows);
        out.writeInt(correlationDegree);
        out.writeInt(members);
        out.writeInt(cellsAsked);
    }

    /** This shape, with whatever the user set in place of the family's choice. */
    public CellShape overriddenBy(Settings settings) {
        return new CellShape(
                settings.maxExpertRows() > 0 ? settings.maxExpertRows() : maxRows,
                settings.correlationDegree() > 0 ? settings.correlationDegree() : correlationDegree,
                members,
                cellsAsked);
    }
}
