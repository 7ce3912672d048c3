package io.copse.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One web page that needs no network: Chart.js, our script and the data are all inside it. Names and values from the
 * user's table reach it only as JSON, which the script puts into text nodes and canvases, so none can become markup.
 */
public final class Report {
    private static final String CHART_JS = "/META-INF/resources/webjars/chart.js/4.4.1/";
    private static final Pattern SLOT = Pattern.compile("/\\*(\\w+)\\*/");

    private Report() {}

    /** From data in a shape that the script reads. */
    public static String page(Map<String, Object> data) {
        String library = "/*\n" + resource(CHART_JS + "LICENSE.md") + "*/\n"
                + resource(CHART_JS + "dist/chart.umd.js").replaceAll("//# sourceMappingURL=\\S+", "");
        Map<String, String> slots = Map.of(
                "style",
                resource("report.css"),
                "library",
                library,
                "script",
                resource("drawing.js") + resource("verdict.js") + resource("review.js") + resource("report.js"),
                "data",
                json(data));
        return SLOT.matcher(resource("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
    }

    private static String json(Map<String, Object> data) {
        try {
            // Without an angle bracket, no value can end the element that holds the JSON.
            return new ObjectMapper().writeValueAsString(data).replace("<", "\\u003c");
        } catch (JsonProcessingException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
