package io.copse.kernels.temporal;

import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.statespace.Readout.BlockRange;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How the blocks of a kernel are grouped into the named curves that the user sees. Each covariate is always one curve. */
public enum Decomposition {
    /** One curve for each summand of a kernel that the user wrote. */
    BY_TERM,
    /** The trend, each season by its period as a number, and the irregular rest. */
    BY_PERIOD,
    /** The same, for periods that are durations. */
    BY_DURATION,
    /** The trend, all seasons together and the irregular rest, so that series with different seasons share the names. */
    BY_KIND;

    private static final String TREND = "trend";
    private static final String SEASON = "season";
    private static final String IRREGULAR = "irregular";
    private static final Map<Double, String> CALENDAR =
            Map.of(Unit.DAY.seconds(), "day", Unit.WEEK.seconds(), "week", Unit.YEAR.seconds(), "year");

    /** Of the curves of any of the kernels. */
    public List<String> names(List<SeriesKernel> kernels) {
        Set<String> names = new LinkedHashSet<>(this == BY_KIND ? List.of(TREND, SEASON) : List.of());
        List<String> effects = new ArrayList<>();
        for (SeriesKernel kernel : kernels) {
            List<String> blocks = blockNames(kernel);
            for (int block = 0; block < blocks.size(); block++) {
                if (kernel.components().get(block).isEffect()) {
                    effects.add(blocks.get(block));
                } else if (!blocks.get(block).equals(IRREGULAR)) {
                    names.add(blocks.get(block));
                }
            }
        }
        if (this != BY_TERM) {
            names.add(IRREGULAR);
        }
        names.addAll(effects);
        return List.copyOf(names);
    }

    /** The blocks behind each of the {@link #names}; perhaps none. */
    public List<BlockRange> parts(SeriesKernel kernel, List<String> names) {
        List<String> blocks = blockNames(kernel);
        return names.stream()
                .map(name -> new BlockRange(Math.max(0, blocks.indexOf(name)), blocks.lastIndexOf(name) + 1))
                .toList();
    }

    private List<String> blockNames(SeriesKernel kernel) {
        List<String> names = new ArrayList<>();
        for (Component component : kernel.components()) {
            String name = name(component);
            for (int repeat = 2; this == BY_TERM && !component.isEffect() && names.contains(name); repeat++) {
                name = component.name() + "_" + repeat;
            }
            names.add(name);
        }
        return names;
    }

    private String name(Component component) {
        if (this == BY_TERM || component.isEffect()) {
            return component.name();
        }
        if (component.isTrend()) {
            return TREND;
        }
        if (!(component.basis() instanceof Season season)) {
            return IRREGULAR;
        }
        return seasonName(season.period());
    }

    public String seasonName(double length) {
        if (this == BY_KIND) {
            return SEASON;
        }
        String period = this == BY_PERIOD
                ? Quantity.of(length).rounded().toString()
                : CALENDAR.getOrDefault(length, Quantity.ofSeconds(length).toString());
        // Spark reads a dot in a column's name as a step into a struct.
        return SEASON + "_" + period.replace('.', '_');
    }
}
