package io.copse.partitioning.specialist.epidemic;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.epidemic.Disease;
import io.copse.kernels.specialist.epidemic.EpidemicForecast;
import io.copse.kernels.specialist.epidemic.RegionCounts;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fits one region. Some are also forecast from three weeks before their end, for the summary.
 *
 * @param trialShare of the regions
 */
record RegionFitter(
        RegionReader reader, Disease disease, double testingExponent, int daysAhead, double trialShare, long seed)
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
        EpidemicForecast forecast = EpidemicForecast.of(disease, counts, testingExponent, daysAhead, seed);
        if (!Arrays.stream(forecast.deaths().variance()).allMatch(Double::isFinite)) {
            return new KeyedFit.FittedSeries(
                    key,
                    tail,
                    new byte[0],
                    KeyedFit.noTrials(),
                    "has counts that no compartments follow; check its cases and population");
        }
        boolean tried =
                Hashes.uniform(block.hashes()[0]) < trialShare && counts.days() >= TRIAL_DAYS + RegionCounts.LEAST_DAYS;
        return new KeyedFit.FittedSeries(
                key,
                tail,
                BinaryWriter.bytesOf(out -> {
                    out.writeDouble(region.origin());
                    forecast.write(out);
                }),
                tried ? backtest(counts) : KeyedFit.noTrials(),
                "");
    }

    private HeldOut backtest(RegionCounts counts) {
        int[] days = IntStream.range(counts.days() - TRIAL_DAYS, counts.days()).toArray();
        LatentGaussians forecast = reader.head()
                .standardise(EpidemicForecast.of(disease, counts.firstDays(days[0]), testingExponent, TRIAL_DAYS, seed)
                        .deaths()
                        .select(days));
        return HeldOut.of(
                Vectors.of(TRIAL_DAYS, at -> reader.head().scale().standardise(counts.deaths()[days[at]])),
                forecast.mean(),
                Vectors.of(TRIAL_DAYS, forecast::totalVariance));
    }
}
