package io.copse.cli.output;

import java.util.ArrayList;
import java.util.List;

/** Follows one CSV row, a character at a time, and notes where its formulas start. */
final class CellFinder {
    private enum State {
        START,
        PLAIN,
        QUOTED,
        AFTER_BACKSLASH,
        AFTER_QUOTE
    }

    private final char delimiter;
    private final boolean backslashEscapes;
    private final List<Integer> formulas = new ArrayList<>();
    private final StringBuilder suspect = new StringBuilder();
    private State state = State.START;
    private int start;
    private boolean harmless;
    private int cells;
    private boolean wellFormed = true;

    CellFinder(char delimiter, boolean backslashEscapes) {
        this.delimiter = delimiter;
        this.backslashEscapes = backslashEscapes;
    }

    void accept(char next, int position) {
        if (state == State.QUOTED) {
            if (next == '"') {
                state = State.AFTER_QUOTE;
            } else {
                state = backslashEscapes && next == '\\' ? State.AFTER_BACKSLASH : state;
                keep(next);
            }
        } else if (state == State.AFTER_BACKSLASH || (state == State.AFTER_QUOTE && next == '"')) {
            state = State.QUOTED;
            keep(next);
        } else if (next == delimiter || next == '\n' || next == '\r') {
            endCell();
        } else if (state == State.START && next == '"') {
            state = State.QUOTED;
            start = position + 1;
        } else {
            start = state == State.START ? position : start;
            wellFormed &= state != State.AFTER_QUOTE;
            state = State.PLAIN;
            keep(next);
        }
    }

    void endCell() {
        if (!suspect.isEmpty() && Formulas.isFormula(suspect.toString())) {
            formulas.add(start);
        }
        suspect.setLength(0);
        harmless = false;
        state = State.START;
        cells++;
    }

    boolean isBetweenCells() {
        return state == State.START;
    }

    /** Whether every closing quote ended its cell. */
    boolean isWellFormed() {
        return wellFormed;
    }

    int cells() {
        return cells;
    }

    /** The position of each formula's first character, behind any opening quote. */
    List<Integer> formulas() {
        return formulas;
    }

    private void keep(char next) {
        harmless |= suspect.isEmpty() && !Formulas.mayStartWith(next);
        if (!harmless) {
            suspect.append(next);
        }
    }
}
