package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class FlagGroupsTest {
    @Test
    void helpOpensWithFiveFlagsAndListsEveryFlagOnce() {
        CommandLine train = Copse.commandLine("train").getSubcommands().get("train");
        List<String> listed = Pattern.compile("(?m)^[* ] (?:-h,|   ) (--[a-z-]+)")
                .matcher(train.getUsageMessage())
                .results()
                .map(flag -> flag.group(1))
                .toList();

        assertThat(listed)
                .startsWith("--input", "--label", "--model", "--exclude", "--time")
                .containsExactlyInAnyOrderElementsOf(train.getCommandSpec().options().stream()
                        .map(OptionSpec::longestName)
                        .toList());
    }
}
