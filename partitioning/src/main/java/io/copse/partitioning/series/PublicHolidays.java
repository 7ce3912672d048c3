package io.copse.partitioning.series;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import io.copse.InvalidInputException;
import io.copse.kernels.forecast.Holidays;
import java.time.MonthDay;
import java.time.Year;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The public and bank holidays of a country or a region, from Jollyday. Only training needs it. */
public final class PublicHolidays {
    /** Java's Islamic calendar covers little more than these years. */
    private static final int FIRST_YEAR = 1900;

    private static final int LAST_YEAR = 2150;

    private final HolidayManager manager;
    private final String[] regions;
    private final String description;

    private PublicHolidays(HolidayManager manager, String[] regions, String description) {
        this.manager = manager;
        this.regions = regions;
        this.description = description;
    }

    /** By a code of ISO 3166, such as DE or US-NY. Refuses one that is not known. */
    public static PublicHolidays of(String code) {
        String[] parts = code.strip().toLowerCase(Locale.ROOT).split("-", -1);
        if (HolidayManager.getSupportedCalendarCodes().stream().noneMatch(parts[0]::equalsIgnoreCase)) {
            throw unknown(
                    code,
                    "country",
                    parts[0].equals("uk") ? "The United Kingdom is GB." : "Give a code such as DE, GB or US-NY.");
        }
        HolidayManager manager = withOwnClasses(() -> HolidayManager.getInstance(ManagerParameters.create(parts[0])));
        String[] regions = Arrays.copyOfRange(parts, 1, parts.length);
        CalendarHierarchy place = manager.getCalendarHierarchy();
        for (String region : regions) {
            Map<String, CalendarHierarchy> within = place.getChildren();
            place = within.get(region);
            if (place == null) {
                throw unknown(
                        code,
                        "region",
                        within.isEmpty()
                                ? "Leave the region out."
                                : "Choose from: "
                                        + within.keySet().stream()
                                                .sorted()
                                                .collect(Collectors.joining(", "))
                                                .toUpperCase(Locale.ROOT)
                                        + ".");
            }
        }
        return new PublicHolidays(
                manager,
                regions,
                code.strip().toUpperCase(Locale.ROOT) + " (" + place.getDescription(Locale.ENGLISH) + ")");
    }

    /** A day off in lieu of a holiday on a weekend is a kind of its own. */
    Holidays between(int firstYear, int lastYear) {
        Map<Integer, String> names = new TreeMap<>();
        BinaryOperator<String> first = BinaryOperator.minBy(Comparator.naturalOrder());
        for (int at = Math.max(FIRST_YEAR, firstYear); at <= Math.min(LAST_YEAR, lastYear); at++) {
            Year year = Year.of(at);
            for (Holiday holiday : withOwnClasses(() -> manager.getHolidays(year, regions))) {
                if (holiday.getType() != HolidayType.OBSERVANCE) {
                    String name = holiday.getPropertiesKey().isEmpty()
                            ? MonthDay.from(holiday.getActualDate()).toString()
                            : holiday.getPropertiesKey();
                    names.merge((int) holiday.getActualDate().toEpochDay(), name, first);
                    holiday.getObservedDate()
                            .ifPresent(day -> names.merge((int) day.toEpochDay(), name + " observed", first));
                }
            }
        }
        List<String> kinds = names.values().stream().distinct().sorted().toList();
        return new Holidays(
                names.keySet().stream().mapToInt(day -> day).toArray(),
                names.values().stream().mapToInt(kinds::indexOf).toArray());
    }

    /** As in "US-NY (New York)". */
    @Override
    public String toString() {
        return description;
    }

    /** Jollyday finds its classes and rules through the thread, which on Spark need not know our jar. */
    private static <T> T withOwnClasses(Supplier<T> work) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(PublicHolidays.class.getClassLoader());
        try {
            return work.get();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    private static InvalidInputException unknown(String code, String part, String remedy) {
        return new InvalidInputException(
                "holidays (--holidays) is '" + code + "', and no holidays are known of such a " + part + ". " + remedy);
    }
}
