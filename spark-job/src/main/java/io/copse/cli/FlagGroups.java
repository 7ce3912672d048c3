package io.copse.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists the flags of {@code train} under headings, the few that most people need first. */
final class FlagGroups {
    private static final List<Map.Entry<String, String>> GROUPS = List.of(
            Map.entry("Most fits need only these", "input label model exclude time"),
            Map.entry(
                    "What the columns mean", "task features categorical text numeric weight exposure group ordered-by"),
            Map.entry("Series, maps and networks", "series time-zone holidays space node edges"),
            Map.entry(
                    "What the model must keep to", "time-limit bounds increasing decreasing save-rows threshold costs"),
            Map.entry(
                    "Reading a file",
                    "handle-invalid sheet encoding delimiter header-line decimal date-order na not-na"),
            Map.entry(
                    "The method",
                    "expert expert-option kernel likelihood max-expert-rows correlation-degree fusion calibrate seed"));

    private FlagGroups() {}

    static void showIn(CommandSpec command) {
        command.usageMessage().sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, FlagGroups::list);
    }

    private static String list(Help help) {
        List<OptionSpec> rest = new ArrayList<>(help.commandSpec().options());
        StringBuilder text = new StringBuilder();
        for (Map.Entry<String, String> group : GROUPS) {
            List<OptionSpec> own = Arrays.stream(group.getValue().split(" ", -1))
                    .map(help.commandSpec()::findOption)
                    .toList();
            rest.removeAll(own);
            text.append(section(help, group.getKey(), own));
        }
        return text + section(help, "Running it", rest);
    }

    private static String section(Help help, String heading, List<OptionSpec> options) {
        Help.Layout layout = help.createDefaultLayout();
        layout.addOptions(options, help.parameterLabelRenderer());
        return String.format("%n%s:%n%s", heading, layout);
    }
}
