package io.copse.cli.progress;

import io.copse.spark.runtime.Jobs;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Shows each Spark stage as a step, under its job's description, and then goes back to the command's own step. */
public final class SparkProgress extends SparkListener {
    private final Progress progress;
    private final Map<Integer, Progress.Step> running = new HashMap<>();

    public SparkProgress(Progress progress) {
        this.progress = progress;
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted event) {
        Properties job = event.properties();
        String description = job == null ? "" : job.getProperty("spark.job.description", "");
        // Spark's own descriptions, as of listing files, may be pages long.
        String step = description.startsWith(Jobs.PREFIX) ? description.substring(Jobs.PREFIX.length()) : "";
        running.put(
                event.stageInfo().stageId(),
                progress.within(step, event.stageInfo().numTasks()));
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd event) {
        Progress.Step step = running.get(event.stageId());
        if (step != null && event.taskInfo().successful()) {
            step.advance(1);
        }
    }

    @Override
    public void onStageCompleted(SparkListenerStageCompleted event) {
        Progress.Step step = running.remove(event.stageInfo().stageId());
        if (step != null) {
            step.close();
        }
    }
}
