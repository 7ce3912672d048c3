package io.copse.spark;

import io.copse.InvalidInputException;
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
        return Stream.of(
                        named("spaceCols", Feature.Role.SPACE, regression.getSpaceCols()),
                        optional("timeCol", Feature.Role.TIME, regression.getTimeCol()),
                        keys(regression),
                        optional("nodeCol", Feature.Role.NODE, regression.getNodeCol()),
                        optional("exposureCol", Feature.Role.EXPOSURE, regression.getExposureCol()))
                .flatMap(columns -> columns)
                .toList();
    }

    private static Stream<SpecialColumn> keys(GaussianProcessParams params) {
        String[] several = params.getSeriesCols();
        if (several.length == 0) {
            return optional("seriesCol", Feature.Role.SERIES, params.getSeriesCol());
        }
        if (!params.getSeriesCol().isEmpty()) {
            throw new InvalidInputException(
                    "Both seriesCol and seriesCols are set. Name all key columns in seriesCols.");
        }
        if (Stream.of(several).distinct().count() < several.length) {
            throw new InvalidInputException("seriesCols is " + List.of(several) + ". Name each column once.");
        }
        return named("seriesCols", Feature.Role.SERIES, several);
    }

    private static Stream<SpecialColumn> optional(String param, Feature.Role role, String name) {
        return name.isEmpty() ? Stream.empty() : named(param, role, name);
    }

    private static Stream<SpecialColumn> named(String param, Feature.Role role, String... names) {
        return Stream.of(names).map(name -> new SpecialColumn(name, param, role));
    }
}
