package io.copse.cli.input.csv;

/** The number that a file gives for 7%. */
enum Percents {
    /** 7, from text with a percent sign. */
    POINTS,
    /** 0.07, from a workbook's number that is shown with one. */
    FRACTIONS;

    /** How far to move the decimal point to the right, to give what the other would. */
    int placesTo(Percents other) {
        return this == other ? 0 : this == FRACTIONS ? 2 : -2;
    }
}
