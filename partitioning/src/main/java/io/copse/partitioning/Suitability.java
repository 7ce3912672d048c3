package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.series.PublicHolidays;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;

/** Refuses columns and settings that a method cannot take together, before any row is read. */
final class Suitability {
    private Suitability() {}

    static void require(Method method, Settings settings, Columns columns) {
        if (columns.hasClasses()) {
            requireForClasses(settings, columns);
        }
        if (columns.hasSeveralLabels()) {
            requireForSeveralLabels(method, columns);
        }
        if (settings.timeLimit() > 0 && !Methods.hasBoostedTrees(method)) {
            throw new InvalidInputException(
                    "Expert '" + method.declaration().name()
                            + "' cannot keep to timeLimit (--time-limit). Leave that out, or fit a plain table with expert 'auto' or 'boosted'.");
        }
        requireKeys(columns);
        ConstraintRules.require(method, settings, columns);
        requireUseOf(settings.premises(), method, columns);
        Declaration declaration = method.declaration();
        declaration.requireRoles(columns.features());
        requireHints(method, settings, columns);
        declaration.requireOptions(settings);
        method.check(settings);
        if (columns.isGrouped() && !declaration.isPlain()) {
            throw new InvalidInputException(
                    "Expert '" + declaration.name()
                            + "' is for series or fields, and cannot hold out groups. Leave out groupCol (--group), or choose an expert for plain tables.");
        }
    }

    /** What can be told without the columns. */
    static void requirePremises(Settings settings) {
        if (!(settings.timeLimit() >= 0 && Double.isFinite(settings.timeLimit()))) {
            throw new InvalidInputException("timeLimit (--time-limit) is " + settings.timeLimit()
                    + "; give a number of seconds, or 0 for no limit.");
        }
        Premises premises = settings.premises();
        premises.zone();
        if (!premises.holidays().isEmpty()) {
            PublicHolidays.of(premises.holidays());
        }
        if (premises.bounds().areStated() && !LabelForms.takesBounds(settings.likelihood())) {
            throw new InvalidInputException("Likelihood '" + settings.likelihood()
                    + "' has a range of its own, and cannot keep within bounds (--bounds). Leave one of them out.");
        }
    }

    private static void requireUseOf(Premises premises, Method method, Columns columns) {
        if (!(premises.timeZone().isEmpty() && premises.holidays().isEmpty()) && !Methods.isForPlanners(method)) {
            throw new InvalidInputException("Expert '" + method.declaration().name() + "' cannot use "
                    + (premises.holidays().isEmpty() ? "timeZone (--time-zone)" : "holidays (--holidays)")
                    + ". Leave that out, or fit series with timeCol (--time) and expert 'kalman'.");
        }
        if (premises.bounds().areStated() && (columns.hasClasses() || columns.hasSeveralLabels())) {
            throw new InvalidInputException("Label column '" + columns.label() + "' holds "
                    + (columns.hasClasses() ? "classes" : "several labels")
                    + ", and bounds (--bounds) are for one number. Leave them out.");
        }
    }

    private static void requireKeys(Columns columns) {
        if (Feature.withRole(Feature.Role.SERIES, columns.features()).length > 1
                && columns.features().stream().anyMatch(Feature::namesLabels)) {
            throw new InvalidInputException("One of several key columns is called '" + Feature.LABEL_NAME
                    + "', a name that a model of several labels needs for itself. Rename it.");
        }
    }

    private static void requireHints(Method method, Settings settings, Columns columns) {
        Hints hints = columns.hints();
        if ((!hints.order().isEmpty() || !hints.text().isEmpty()) && !Methods.isGeneral(method)) {
            throw new InvalidInputException("Expert '" + method.declaration().name() + "' cannot use "
                    + (hints.order().isEmpty() ? "textCols (--text)" : "orderedByCol (--ordered-by)")
                    + ". Leave that out, or fit a plain table with one of "
                    + String.join(", ", Methods.generalNames()) + ".");
        }
        if (!hints.order().isEmpty()
                && featureNamed(hints.order(), "orderedByCol (--ordered-by)", columns)
                        .isCategory()) {
            throw new InvalidInputException("Column '" + hints.order()
                    + "' orders the rows, but holds categories. Name a number, date or timestamp.");
        }
        if (!hints.order().isEmpty() && Feature.withRole(Feature.Role.EXPOSURE, columns.features()).length > 0) {
            throw new InvalidInputException(
                    "Rates are not validated forward. Leave out orderedByCol (--ordered-by), or name that column with timeCol (--time).");
        }
        if (!hints.order().isEmpty() && !settings.calibrate()) {
            throw new InvalidInputException(
                    "orderedByCol (--ordered-by) calibrates the model on its later rows, and calibrate is false. Leave one of them out.");
        }
        for (String name : hints.text()) {
            if (!featureNamed(name, "textCols (--text)", columns).isCategory()
                    || hints.categories().contains(name)) {
                throw new InvalidInputException("Column '" + name + "' is named as text, but "
                        + (hints.categories().contains(name)
                                ? "also as categories. Name it once."
                                : "holds numbers or times. Convert it to strings."));
            }
        }
    }

    static Feature featureNamed(String name, String setting, Columns columns) {
        return columns.features().stream()
                .filter(feature -> feature.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("'" + name + "', which " + setting
                        + " names, is not a feature. "
                        + Suggestions.hint(
                                name,
                                columns.features().stream().map(Feature::name).toList())));
    }

    private static void requireForClasses(Settings settings, Columns columns) {
        for (Feature feature : columns.features()) {
            if (feature.role() != Feature.Role.COVARIATE) {
                throw new InvalidInputException("Label column '" + columns.label() + "' holds classes, so '"
                        + feature.name() + "' cannot be a time, place or series. Give it as a plain feature.");
            }
        }
        if (!settings.likelihood().equals(LabelForms.AUTO) || LabelWarp.OPTION.isSetIn(settings)) {
            throw new InvalidInputException("Label column '" + columns.label()
                    + "' holds classes, which have no likelihood or scale to choose. Leave that setting out.");
        }
    }

    private static void requireForSeveralLabels(Method method, Columns columns) {
        if (!(method instanceof RunMethod)) {
            throw new InvalidInputException("Expert '" + method.declaration().name() + "' cannot take "
                    + columns.labels().size() + " labels in a row. Give one label, or choose expert 'emulator'.");
        }
        if (columns.isGrouped()) {
            throw new InvalidInputException(
                    "Groups cannot be held out with several labels. Leave out groupCol (--group).");
        }
        for (Feature feature : columns.features()) {
            if (feature.role() == Feature.Role.SERIES || feature.name().equalsIgnoreCase(Feature.LABEL_NAME)) {
                throw new InvalidInputException("Several labels need the series key, and the name '"
                        + Feature.LABEL_NAME + "', for themselves. Make '" + feature.name()
                        + "' a plain feature with another name.");
            }
        }
    }
}
