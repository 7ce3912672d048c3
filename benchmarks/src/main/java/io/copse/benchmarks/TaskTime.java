package io.copse.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.TaskInfo;

/** How much of one fit could be spread over more cores. */
final class TaskTime extends SparkListener {
    static final String HEADINGS = "In tasks, core s | With no task running, s | On 200 cores, s | Jobs";

    private static final double MANY_CORES = 200;

    private final List<TaskInfo> tasks = new ArrayList<>();
    private final Map<Integer, LongSummaryStatistics> millisByStage = new HashMap<>();
    private int jobs;

    /** On many cores, a stage would take as long as its longest task or its share of them, and the driver as long as it did. */
    synchronized String describe(double seconds) {
        double serial = seconds - busyMillis() / 1e3;
        double spread = millisByStage.values().stream()
                .mapToDouble(stage -> Math.max((double) stage.getMax(), (double) stage.getSum() / MANY_CORES))
                .sum();
        return String.format(
                Locale.ROOT,
                "%.0f | %.0f | %.0f | %d",
                tasks.stream().mapToLong(TaskInfo::duration).sum() / 1e3,
                serial,
                serial + spread / 1e3,
                jobs);
    }

    @Override
    public synchronized void onTaskEnd(SparkListenerTaskEnd task) {
        tasks.add(task.taskInfo());
        millisByStage
                .computeIfAbsent(task.stageId(), stage -> new LongSummaryStatistics())
                .accept(task.taskInfo().duration());
    }

    @Override
    public synchronized void onJobStart(SparkListenerJobStart job) {
        jobs++;
    }

    private long busyMillis() {
        tasks.sort(Comparator.comparingLong(TaskInfo::launchTime));
        long busy = 0;
        long until = 0;
        for (TaskInfo task : tasks) {
            busy += Math.max(0, task.finishTime() - Math.max(until, task.launchTime()));
            until = Math.max(until, task.finishTime());
        }
        return busy;
    }
}
