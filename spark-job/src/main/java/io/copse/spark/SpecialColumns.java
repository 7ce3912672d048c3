package io.copse.spark;

import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.stream.Stream;

/** The columns that place a row in space, time, a series or a network, and a count's exposure. A classifier has none. */
final class SpecialColumns {
    /** A column, the param that names it, and what it is for. */
    record SpecialColumn(String name, String param, Feature.Role role) {}

    private SpecialColumns() {}

    /** In the order that a model's features have. */
    static List<SpecialColumn> of(ExpertParams params) {
        if (!(params instanceof GaussianProcessParams regression)) {
            return List.of();
        }
        return Stream.concat(
                        Stream.of(regression.getSpaceCols())
                                .map(name -> new SpecialColumn(name, "spaceCols", Feature.Role.SPACE)),
                        Stream.of(
                                        new SpecialColumn(regression.getTimeCol(), "timeCol", Feature.Role.TIME),
                                        new SpecialColumn(regression.getSeriesCol(), "seriesCol", Feature.Role.SERIES),
                                        new SpecialColumn(regression.getNodeCol(), "nodeCol", Feature.Role.NODE),
                                        new SpecialColumn(
                                                regression.getExposureCol(), "exposureCol", Feature.Role.EXPOSURE))
                                .filter(column -> !column.name.isEmpty()))
                .toList();
    }
}
