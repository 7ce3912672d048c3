package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.Arrays;
import java.util.List;

/** A time as a number, followed by its position in some cycles of the calendar. */
record CalendarAxis(NumberAxis time, List<CalendarCycle> cycles) implements Axis {
    static CalendarAxis read(BinaryReader in) {
        NumberAxis time = NumberAxis.read(in);
        int count = in.readCount(Integer.BYTES);
        in.require(count <= CalendarCycle.values().length, "too many calendar cycles");
        CalendarCycle[] cycles = new CalendarCycle[count];
        Arrays.setAll(cycles, index -> in.readName(CalendarCycle.class));
        return new CalendarAxis(time, List.of(cycles));
    }

    @Override
    public void write(BinaryWriter out) {
        time.write(out);
        out.writeStrings(cycles.stream().map(CalendarCycle::name).toList());
    }

    @Override
    public int width() {
        return time.width() + cycles.size();
    }

    @Override
    public double unit(int offset) {
        return offset < time.width()
                ? time.unit(offset)
                : cycles.get(offset - time.width()).secondsPerUnit();
    }

    @Override
    public void place(double value, double[] coordinates, int at) {
        time.place(value, coordinates, at);
        for (int index = 0; index < cycles.size(); index++) {
            coordinates[at + time.width() + index] = cycles.get(index).coordinateOf(value);
        }
    }

    @Override
    public double restore(double[] coordinates, int at) {
        return time.restore(coordinates, at);
    }

    @Override
    public boolean isUnknown(double value) {
        return time.isUnknown(value);
    }

    @Override
    public double excess(double value) {
        return time.excess(value);
    }
}
