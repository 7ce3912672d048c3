package io.copse.partitioning.specialist.epidemic;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.epidemic.Disease;
import io.copse.kernels.specialist.epidemic.EpidemicForecast;
import io.copse.kernels.specialist.epidemic.RegionCounts;
import io.copse.kernels.specialist.epidemic.RegionHistory;
import io.copse.kernels.specialist.epidemic.Reporting;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fits one region. Some are also forecast from three weeks before their end, for the summary.
 *
 * @param trialReporting learned without those weeks
 * @param trialShare of the regions
 */
record RegionFitter(
        RegionReader reader,
        Disease disease,
        double testingExponent,
        Reporting reporting,
        Reporting trialReporting,
        int daysAhead,
        double trialShare,
        long seed)
        implements KeyedFit.Fitter {
    static final int TRIAL_DAYS = 21;

    @Override
    public KeyedFit.FittedSeries fit(int key, Block block) {
        RegionReader.RegionDays region = reader.read(block.rows());
        SeriesTail tail = SeriesTail.of(block.rows(), reader.head().columns());
        if (region.counts().isEmpty()) {
            return new KeyedFit.FittedSeries(key, tail, new byte[0], KeyedFit.noTrials(), region.fault());
        }
        RegionCounts counts = region.counts().get();
        RegionHistory history = RegionHistory.of(disease, counts, testingExponent);
        EpidemicForecast forecast = EpidemicForecast.of(history, reporting, daysAhead, seed);
        if (!Arrays.stream(forecast.deaths().variance()).allMatch(Double::isFinite)) {
            return new KeyedFit.FittedSeries(
                    key,
                    tail,
                    new byte[0],
                    KeyedFit.noTrials(),
                    "has counts that no compartments follow; check its cases and population");
        }
        boolean tried = Hashes.uniform(block.hashes()[0]) < trialShare && canBeTried(counts);
        return new KeyedFit.FittedSeries(
                key,
                tail,
                BinaryWriter.bytesOf(out -> {
                    out.writeDouble(region.origin());
                    forecast.write(out);
                    if (reader.head().hasFloors()) {
                        out.writeDoubles(history.deaths());
                    }
                }),
                tried ? backtest(counts) : KeyedFit.noTrials(),
                "");
    }

    static boolean canBeTried(RegionCounts counts) {
        return counts.days() >= TRIAL_DAYS + RegionCounts.LEAST_DAYS;
    }

    /** With floors, the form describes the new deaths, so those are scored. */
    private HeldOut backtest(RegionCounts counts) {
        int known = counts.days() - TRIAL_DAYS;
        int[] days = IntStream.range(known, counts.days()).toArray();
        double floor = reader.head().hasFloors() ? counts.deaths()[known - 1] : 0;
        LatentGaussians forecast = reader.head()
                .standardise(EpidemicForecast.of(
                                RegionHistory.of(disease, counts.firstDays(known), testingExponent),
                                trialReporting,
                                TRIAL_DAYS,
                                seed)
                        .deaths()
                        .select(days)
                        .rescale(-floor, 1));
        return HeldOut.of(
                Vectors.of(
                        TRIAL_DAYS,
                        at -> reader.head().scale().standardise(Math.max(0, counts.deaths()[days[at]] - floor))),
                forecast.mean(),
                Vectors.of(TRIAL_DAYS, forecast::totalVariance));
    }
}
