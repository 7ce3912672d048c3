package io.copse.partitioning.specialist.epidemic;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.epidemic.EpidemicForecast;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedHead;
import io.copse.partitioning.specialist.shared.SeriesExpert;
import io.copse.partitioning.table.LabelScale;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A shard holds each region's first time, its {@link EpidemicForecast}, and with floors the totals on record.
 *
 * @param hasFloors false in format version 2, and if the user chose the likelihood
 */
record EpidemicHead(SeriesColumns columns, double[] cuts, LabelScale scale, boolean hasFloors) implements KeyedHead {
    static EpidemicHead read(BinaryReader in, boolean versionTwo) {
        return new EpidemicHead(
                SeriesColumns.read(in),
                in.readDoubles(),
                new LabelScale(in.readDouble(), in.readDouble()),
                !versionTwo && in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        out.writeDoubles(cuts);
        DoubleStream.of(scale.center(), scale.spread()).forEach(out::writeDouble);
        out.writeBoolean(hasFloors);
    }

    /** A query needs only its region and its day. */
    @Override
    public int[] attributes() {
        return IntStream.range(0, columns.width())
                .filter(at -> at != columns.time() && at != columns.key())
                .toArray();
    }

    @Override
    public List<String> componentNames() {
        return EpidemicForecast.CURVES;
    }

    @Override
    public boolean componentsAddUp() {
        return false;
    }

    @Override
    public SeriesExpert.ExpertReader reader() {
        return in -> new RegionExpert(
                this, in.readDouble(), EpidemicForecast.read(in), hasFloors ? in.readDoubles() : new double[1]);
    }

    /** A numeric time counts days. */
    double daysBetween(double earlier, double later) {
        return Math.rint((later - earlier) / columns.defaultStep());
    }

    LatentGaussians standardise(LatentGaussians deaths) {
        return deaths.rescale(-scale.center() / scale.spread(), 1 / scale.spread());
    }

    private record RegionExpert(EpidemicHead head, double origin, EpidemicForecast forecast, double[] recorded)
            implements SeriesExpert {
        @Override
        public LatentGaussians predict(Points queries) {
            return head.standardise(forecast.deaths().select(days(queries)));
        }

        @Override
        public List<LatentGaussians> components(Points queries) {
            int[] days = days(queries);
            return forecast.curves().stream().map(curve -> curve.select(days)).toList();
        }

        @Override
        public double[] floors(Points queries) {
            return Arrays.stream(days(queries))
                    .mapToDouble(day -> recorded[Math.min(day, recorded.length - 1)])
                    .toArray();
        }

        /** An earlier time is answered as the first day. */
        private int[] days(Points queries) {
            return Arrays.stream(queries.column(head.columns.time()))
                    .mapToInt(time -> {
                        double day = head.daysBetween(origin, time);
                        if (!(day < forecast.deaths().count())) {
                            throw new InvalidInputException(
                                    Double.isNaN(day)
                                            ? "A row has no time, and expert 'epidemic' needs one. Fill it in or drop the row."
                                            : String.format(
                                                    Locale.ROOT,
                                                    "A row lies %,.0f days beyond the last that this model has simulated. Ask for earlier days, or train with a larger expert option days.",
                                                    day + 1 - forecast.deaths().count()));
                        }
                        return (int) Math.max(0, day);
                    })
                    .toArray();
        }
    }
}
