package io.copse.kernels.specialist.changepoint;

import java.io.Serializable;

/**
 * An alarm.
 *
 * @param start the time of the first row after the change
 * @param detected the time of the row on whose arrival the alarm was raised
 * @param levelAfter as far as the rows before that one tell
 */
public record Change(double start, double detected, double levelBefore, double levelAfter) implements Serializable {}
