// The charts of each kind of report.

function byCoverage(points, { actual, lower, upper } = data.sample) {
  const covered = (i) => lower[i] <= actual[i] && actual[i] <= upper[i];
  return [
    dots("Outside its 95% interval", points.filter((_, i) => !covered(i)), ORANGE + "c0"),
    dots("Inside", points.filter((_, i) => covered(i)), GREEN + "60"),
  ];
}

function drawAccuracy() {
  const { actual, mean } = data.sample;
  const ends = range([...actual, ...mean]);
  chart({
    title: "Predicted against actual",
    caption: "The closer to the diagonal, the better.",
    datasets: [...byCoverage(pairs(actual, mean)), guide("", ends, ends)],
    x: titled(`Actual ${data.label}`),
    y: titled("Predicted"),
  });
}

function drawCoverage() {
  const observed = data.inside.map((count) => count / data.figures.weight);
  const share = { min: 0, max: 1, ticks: { callback: percent } };
  chart({
    title: "Interval coverage against nominal",
    caption: "Below the diagonal the intervals are too narrow; above it, too wide.",
    datasets: [line("Observed", pairs(data.levels, observed), GREEN, { pointRadius: 3 }), guide("Ideal", [0, 1], [0, 1])],
    x: titled("Probability of the interval", share),
    y: titled("Rows inside it", share),
  });
}

function drawResiduals() {
  const { actual, mean } = data.sample;
  chart({
    title: "Residuals",
    caption: "A slope or a curve is something that the model missed.",
    datasets: [...byCoverage(pairs(mean, actual.map((value, i) => value - mean[i]))), guide("", range(mean), [0, 0])],
    x: titled(`Predicted ${data.label}`),
    y: titled("Actual minus predicted"),
  });
  const centres = data.errorCounts.map((_, i, bins) => (i - (bins.length - 1) / 2) * data.binWidth);
  const expected = data.expectedCounts;
  chart({
    title: "Residuals as normal scores",
    caption: "Honest error bars follow the curve. The outermost bars hold everything beyond them.",
    datasets: [
      { type: "bar", label: "Observed", data: pairs(centres, data.errorCounts), backgroundColor: GREEN + "b0" },
      guide("Normal", centres, expected),
    ],
    x: titled("How unusual the label was, in standard deviations", { ticks: { stepSize: 1 }, grid: { offset: false } }),
    y: titled("Rows"),
  });
}

function drawImportances() {
  if (data.features.length < 2) {
    return;
  }
  const ranked = pairs(data.importances, data.features).sort((a, b) => b.x - a.x).slice(0, MOST_BARS);
  const omitted = data.features.length - ranked.length;
  chart({
    title: "Feature importance",
    caption: "Each feature's share of what the model relies on." + (omitted ? ` The smallest ${omitted} are left out.` : ""),
    labels: ranked.map(({ y }) => shortened(y)),
    datasets: [{ type: "bar", data: ranked.map(({ x }) => x), backgroundColor: GREEN + "b0", maxBarThickness: 32 }],
    indexAxis: "y",
    legend: false,
    x: titled("Share", { ticks: { callback: percent } }),
    y: { type: "category", ticks: { autoSkip: false }, grid: { display: false } },
  });
}

function drawEffect(effect) {
  const { classes } = data.figures;
  const outcome = classes ? `Probability of ${classes[effect.class]}` : `Predicted ${data.label}`;
  const { mean, lower, upper } = effect;
  const meaning =
    effect.type === "CATEGORY"
      ? "The average prediction if rows had this value and kept their others."
      : "How the prediction changes when rows move a little from their own value, added up.";
  const common = {
    title: `The effect of ${effect.name}`,
    caption: `${meaning} The band is the model's doubt about a typical row.`,
    legend: false,
    y: titled(outcome, { beginAtZero: false, ...(classes ? { ticks: { callback: percent } } : {}) }),
  };
  if (effect.type !== "CATEGORY") {
    chart({ ...common, datasets: band(effect.values, { mean, lower, upper }), x: featureScale(effect) });
    return;
  }
  const order = mean.map((_, i) => i).sort((a, b) => mean[a] - mean[b]);
  chart({
    ...common,
    labels: order.map((i) => shortened(effect.levels[i])),
    datasets: [
      { type: "bar", data: order.map((i) => [lower[i], upper[i]]), backgroundColor: GREEN + "30", maxBarThickness: 32 },
      line("", order.map((i) => mean[i]), GREEN, { showLine: false, pointRadius: 4 }),
    ],
    x: { ...titled(effect.name), type: "category", grid: { display: false } },
  });
}

function drawWorst() {
  const { classes } = data.figures;
  const caption = "Look here for mistakes in the data, and for what the features do not say.";
  const outcomes = classes ? ["Likeliest class", "Probability of the actual one"] : ["Predicted", "95% interval"];
  const headings = [...data.worst.features, `Actual ${data.label}`, ...outcomes];
  const list = table(panel("The rows that were predicted worst", caption, "wide"), "rows", headings);
  for (const { cells, actual, predicted } of data.worst.rows) {
    const [best, ...rest] = predicted;
    const texts = classes
      ? [classes[actual], classes[best], `${rounded(100 * rest[0])}%`]
      : [exact(actual), rounded(best), rest.map(rounded).join(" to ")];
    const row = append(list, "tr");
    [...cells, ...texts].forEach((cell) => append(row, "td", typeof cell === "number" ? exact(cell) : cell));
  }
}

function drawExplanation({ title, actual, class: explained, baseline, steps }) {
  const { classes } = data.figures;
  const ends = steps.reduce((sums, { contribution }) => [...sums, sums.at(-1) + contribution], [baseline]);
  const shown = (value) => (classes ? `${rounded(100 / (1 + Math.exp(-value)))}%` : rounded(value));
  const text = (value) => (typeof value === "number" ? rounded(value) : value);
  chart({
    title: `Explained: ${title.toLowerCase()}`,
    caption:
      `From the top, each feature moves the baseline of ${shown(baseline)} up (green) or down (orange), to ${shown(ends.at(-1))}. ` +
      `The actual ${data.label} was ${classes ? classes[actual] : exact(actual)}.`,
    labels: steps.map(({ name, value }) => shortened(value === "" ? name : `${name} = ${text(value)}`)),
    datasets: [
      {
        type: "bar",
        data: steps.map((_, i) => [ends[i], ends[i + 1]]),
        backgroundColor: steps.map(({ contribution }) => (contribution < 0 ? ORANGE : GREEN) + "b0"),
        maxBarThickness: 32,
      },
    ],
    indexAxis: "y",
    legend: false,
    x: titled(classes ? `Log odds of ${classes[explained]}` : `Predicted ${data.label}`, { beginAtZero: false }),
    y: { type: "category", ticks: { autoSkip: false }, grid: { display: false } },
  });
}

function labelScores(label) {
  const scores = data.figures.labels?.[label];
  return scores ? ` RMSE ${rounded(scores.rmse)}; ${percent(scores.coverage)} inside the interval.` : "";
}

function drawSeries(series) {
  const times = series.time.values;
  const { history = { times: [], labels: [] } } = series;
  const past = history.times.length ? [line("Training rows", pairs(history.times, history.labels), GREY, { borderWidth: 1 })] : [];
  const aligned = { afterFit: (scale) => (scale.width = Math.max(scale.width, 70)) };
  const low = { classes: "wide low", legend: false, x: featureScale(series.time) };
  chart({
    title: series.name ? `Forecast for ${series.name}` : "Forecast",
    caption: "The prediction and its band, with the values that were observed." + labelScores(series.name),
    classes: "wide",
    datasets: [dots("Actual", pairs(times, series.actual), "#1f2a24b0"), ...past, ...band(times, series)],
    x: featureScale({ ...series.time, values: [...history.times, ...times] }),
    y: titled(data.figures.labels ? series.name : data.label, aligned),
  });
  const errors = series.actual.map((value, i) => value - series.mean[i]);
  chart({
    ...low,
    title: "Residuals over time",
    caption: "A long run on one side is a change that the model missed. Orange rows lie outside their 95% interval.",
    datasets: [...byCoverage(pairs(times, errors), series), guide("", range(times), [0, 0])],
    y: titled("Actual minus predicted", aligned),
  });
  // A part that is the same throughout, such as the noise of a forecast, shows nothing.
  for (const component of series.components.filter(({ mean }) => mean.some((value) => value !== mean[0]))) {
    chart({
      ...low,
      title: `Component: ${component.name}`,
      caption: data.componentsAddUp ? "The components add up to the prediction." : "It has units of its own.",
      datasets: band(times, component),
      y: titled(data.componentsAddUp ? data.label : component.name, aligned),
    });
  }
}

// Rows at one place are averaged, so a station shows its mean over time.
function drawMap(title, values) {
  const [across, up = { name: "", type: "NUMBER", values: values.map(() => 0) }] = data.map;
  const places = new Map();
  pairs(across.values, up.values).forEach((point, row) => {
    const key = `${point.x} ${point.y}`;
    const { sum, count } = places.get(key) ?? { sum: 0, count: 0 };
    places.set(key, { ...point, sum: sum + values[row], count: count + 1 });
  });
  const points = [...places.values()];
  const means = points.map(({ sum, count }) => sum / count);
  const [least, most] = range(means);
  const colours = means.map((mean) => `hsl(215 70% ${85 - (65 * (mean - least)) / (most - least || 1)}%)`);
  chart({
    title,
    caption: `The mean at each place, from ${rounded(least)} (light) to ${rounded(most)} (dark).`,
    datasets: [{ ...dots("", points, colours), pointRadius: Math.max(3, 12 - Math.sqrt(points.length) / 2) }],
    legend: false,
    x: featureScale(across),
    y: featureScale(up),
  });
}

function drawChanges({ name, time, actual, changes }) {
  const ends = range(actual);
  const mark = ({ start }, i) => line(i ? "" : "Start of a change", pairs([start, start], ends), ORANGE);
  chart({
    title: name ? `Changes in ${name}` : "Changes",
    caption: "Each line marks the first row after a change in level, slope or variance.",
    classes: "wide",
    datasets: [dots("Actual", pairs(time.values, actual), GREEN), ...changes.map(mark)],
    x: featureScale(time),
    y: titled(data.label),
  });
}

function showChanges() {
  document.getElementById("title").textContent = `Where ${data.label} changes`;
  document.getElementById("subtitle").textContent =
    `Changes found: ${data.count.toLocaleString("en")}, at one false alarm in ${rounded(1 / data.rate)} rows.`;
  document.getElementById("summary").parentElement.remove();
  data.watched.forEach(drawChanges);
}

function drawConfusion() {
  const { classes, confusion } = data.figures;
  const section = panel("Confusion matrix", "Each row is a true class, and each column the class that was predicted.");
  const matrix = table(section, "matrix", ["", ...classes]);
  confusion.forEach((counts, actual) => {
    const row = append(matrix, "tr");
    const total = counts.reduce((sum, count) => sum + count, 0) || 1;
    append(row, "th", classes[actual]);
    counts.forEach((count, chosen) => {
      const strength = Math.round((150 * count) / total).toString(16).padStart(2, "0");
      append(row, "td", count.toLocaleString("en")).style.background = (chosen === actual ? GREEN : ORANGE) + strength;
    });
  });
}

function drawReliability() {
  const { classes, weight, positive } = data.figures;
  // Of two classes, the bins are those of the second.
  const own = (share) => (classes.length === 2 && positive === classes[0] ? 1 - share : share);
  const bins = data.reliability.filter(([count]) => count > 0);
  const points = bins.map(([count, predicted, happened]) => ({ x: own(predicted / count), y: own(happened / count) }));
  const pointRadius = bins.map(([count]) => 2 + 10 * Math.sqrt(count / weight));
  const share = { min: 0, max: 1, ticks: { callback: percent } };
  chart({
    title: "Reliability",
    caption: "Honest probabilities lie on the diagonal. A larger dot stands for more rows.",
    datasets: [line("Observed", points, GREEN, { pointRadius }), guide("Ideal", [0, 1], [0, 1])],
    x: titled(`Predicted probability of ${classes.length === 2 ? positive : "the likeliest class"}`, share),
    y: titled("How often it was that class", share),
  });
}

function explain() {
  drawImportances();
  data.effects.forEach(drawEffect);
  drawWorst();
  data.explained.forEach(drawExplanation);
}

function showClasses() {
  const { rare, classes } = data.figures;
  showClassFigures();
  if (rare) {
    drawDetection();
  }
  drawConfusion();
  drawReliability();
  if (!rare && classes.length === 2) {
    drawDetection();
  }
  drawSegments();
  explain();
  drawDrift();
}

function showEvaluation() {
  showRegressionFigures();
  if (data.map) {
    drawMap(`Map of predicted ${data.label}`, data.sample.mean);
    drawMap("Map of the standard deviation", data.sample.deviation);
  }
  // A place that was read only once has no series to draw.
  data.series.filter((series) => !data.map || series.actual.length > 1).forEach(drawSeries);
  drawAccuracy();
  drawCoverage();
  drawResiduals();
  drawTenths();
  drawSegments();
  explain();
  drawDrift();
}

if (data.watched) {
  showChanges();
} else if (data.reliability) {
  showClasses();
} else if (!data.sample) {
  showDrift();
} else {
  showEvaluation();
}
