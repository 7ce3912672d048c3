package io.copse.kernels.data;

public final class T { public static double d(String k, double v) { return Double.parseDouble(System.getProperty(k, "" + v)); } }
