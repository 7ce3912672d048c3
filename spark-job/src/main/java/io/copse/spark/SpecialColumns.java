package io.copse.spark;

import java.util.List;

/** The columns that place a row in space, time or a series. A classifier has none. */
record SpecialColumns(List<String> space, String time, String series) {
    static SpecialColumns of(ExpertParams params) {
        return params instanceof GaussianProcessParams regression
                ? new SpecialColumns(
                        List.of(regression.getSpaceCols()), regression.getTimeCol(), regression.getSeriesCol())
                : new SpecialColumns(List.of(), "", "");
    }
}
