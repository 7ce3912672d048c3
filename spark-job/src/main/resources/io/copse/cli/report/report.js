"use strict";

// Text from the user's table goes only into textContent and onto canvases.
const data = JSON.parse(document.getElementById("data").textContent);

const GREEN = "#1b7a55";
const ORANGE = "#d1600f";
const GREY = "#66706a";
const GOLDEN_ANGLE = 137.508;
const MOST_BARS = 15;
const DAY = 86400;

const rounded = (value) => Number(value).toLocaleString("en", { maximumSignificantDigits: 4 });
const percent = (share) => `${Number((100 * share).toFixed(1))}%`;
const pairs = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));
const range = (values) => [Math.min(...values), Math.max(...values)];
const titled = (text, more) => ({ type: "linear", title: { display: true, text }, ...more });

function append(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function dots(label, points, colour) {
  return { type: "scatter", label, data: points, pointRadius: 2, borderWidth: 0, backgroundColor: colour };
}

function line(label, points, colour, more) {
  const style = { borderColor: colour, backgroundColor: colour, borderWidth: 1.5, pointRadius: 0 };
  return { type: "line", label, data: points, ...style, ...more };
}

function guide(label, xs, ys) {
  return line(label, pairs(xs, ys), GREY, { borderDash: [5, 4], backgroundColor: "transparent", order: -1 });
}

function chart({ title, caption, datasets, x, y, classes = "", legend = true, indexAxis = "x", labels }) {
  const section = append(document.getElementById("charts"), "section");
  section.className = classes;
  append(section, "h2", title);
  append(section, "p", caption);
  const frame = append(section, "div");
  frame.className = "plot";
  const canvas = append(frame, "canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", title);
  const plugins = {
    legend: { display: legend, position: "bottom", labels: { boxWidth: 12, filter: (item) => item.text } },
  };
  const options = { animation: false, maintainAspectRatio: false, locale: "en", indexAxis, scales: { x, y }, plugins };
  new Chart(canvas, { type: datasets[0].type, data: { labels, datasets }, options });
}

function featureScale({ name, type, levels, values }) {
  if (type === "NUMBER") {
    // Four digits are often a year, which takes no comma.
    return titled(name, { ticks: { format: { useGrouping: "min2" } } });
  }
  if (type === "CATEGORY") {
    return titled(name, { ticks: { precision: 0, callback: (code) => levels[code] ?? "" } });
  }
  const [first, last] = range(values.filter(Number.isFinite));
  const byDay = last - first > 5 * DAY || type === "DATE";
  const callback = (seconds) => new Date(1000 * seconds).toISOString().slice(0, byDay ? 10 : 16).replace("T", " ");
  const step = byDay ? DAY : 60;
  const stepSize = step * Math.max(1, Math.ceil((last - first) / step / 5));
  return titled(`${name} (UTC)`, { min: first, max: last, ticks: { callback, stepSize, includeBounds: false } });
}

function showFigures(figures, remark = "") {
  document.title = `Copse report: ${data.label}`;
  document.getElementById("title").textContent = `How well the model predicts ${data.label}`;
  document.getElementById("subtitle").textContent = `${data.figures.rows.toLocaleString("en")} rows of ${data.input}.${remark}`;
  document.getElementById("summary").textContent = data.summary;
  for (const [name, value] of figures) {
    const tile = append(document.getElementById("figures"), "div");
    append(tile, "dt", name);
    append(tile, "dd", value);
  }
}

function byCoverage(points) {
  const { actual, mean, lower, upper } = data.sample;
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
  const observed = data.inside.map((count) => count / data.figures.rows);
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
  const ranked = pairs(data.importances, data.features).sort((a, b) => b.x - a.x).slice(0, MOST_BARS);
  const omitted = data.features.length - ranked.length;
  chart({
    title: "Feature importance",
    caption: "Each feature's share of what the model relies on." + (omitted ? ` The smallest ${omitted} are left out.` : ""),
    labels: ranked.map(({ y }) => (y.length > 30 ? `${y.slice(0, 29)}\u2026` : y)),
    datasets: [{ type: "bar", data: ranked.map(({ x }) => x), backgroundColor: GREEN + "b0", maxBarThickness: 32 }],
    indexAxis: "y",
    legend: false,
    x: titled("Share", { ticks: { callback: percent } }),
    y: { type: "category", ticks: { autoSkip: false }, grid: { display: false } },
  });
}

// A category's rows are fanned out around its tick, or they would hide one another.
function spread({ type, values }) {
  return type === "CATEGORY" ? values.map((code, row) => code + 0.6 * (((row * GOLDEN_ANGLE) / 360) % 1) - 0.3) : values;
}

function drawCells() {
  const [across, up = { name: data.label, type: "NUMBER", values: data.sample.actual }] = data.axes;
  const points = pairs(spread(across), spread(up));
  const names = [...new Set(data.cells)].sort();
  const kind = data.cellsAreShards ? "group of cells" : "cell";
  chart({
    title: "The experts' cells",
    caption:
      names.length === 1
        ? "All these rows fall in one cell, so the same experts answer them."
        : `Each colour is a ${kind} with its own experts (${names.length} here). Cuts on other features make them overlap.`,
    datasets: names.map((name, i) =>
      dots(`Cell ${name}`, points.filter((_, row) => data.cells[row] === name), `hsl(${155 + i * GOLDEN_ANGLE} 65% 40% / 0.6)`),
    ),
    legend: false,
    x: featureScale(across),
    y: featureScale(up),
  });
}

function band(times, { mean, lower, upper }) {
  const edge = (side) => pairs(times, side < 0 ? lower : upper);
  return [
    line("Prediction", pairs(times, mean), GREEN),
    line("", edge(-1), "transparent"),
    line("95% interval", edge(1), GREEN + "30", { borderWidth: 0, fill: "-1" }),
  ];
}

function labelScores(label) {
  const scores = data.figures.labels?.[label];
  return scores ? ` RMSE ${rounded(scores.rmse)}; ${percent(scores.coverage)} inside the interval.` : "";
}

function drawSeries(series) {
  const times = series.time.values;
  chart({
    title: series.name ? `Forecast for ${series.name}` : "Forecast",
    caption: "The prediction and its band, with the values that were observed." + labelScores(series.name),
    classes: "wide",
    datasets: [dots("Actual", pairs(times, series.actual), "#1f2a24b0"), ...band(times, series)],
    x: featureScale(series.time),
    y: titled(data.figures.labels ? series.name : data.label),
  });
  for (const component of series.components) {
    chart({
      title: `Component: ${component.name}`,
      caption: "The components add up to the prediction.",
      classes: "wide low",
      legend: false,
      datasets: band(times, component),
      x: featureScale(series.time),
      y: titled(data.label, { afterFit: (scale) => (scale.width = Math.max(scale.width, 70)) }),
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
    caption: "Each line marks the first row after a change in level or variance.",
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
  const section = append(document.getElementById("charts"), "section");
  append(section, "h2", "Confusion matrix");
  append(section, "p", "Each row is a true class, and each column the class that was predicted.");
  const frame = append(section, "div");
  frame.className = "matrix";
  const table = append(frame, "table");
  const head = append(table, "tr");
  ["", ...classes].forEach((name) => append(head, "th", name));
  confusion.forEach((counts, actual) => {
    const row = append(table, "tr");
    const total = counts.reduce((sum, count) => sum + count, 0) || 1;
    append(row, "th", classes[actual]);
    counts.forEach((count, chosen) => {
      const strength = Math.round((150 * count) / total).toString(16).padStart(2, "0");
      append(row, "td", count.toLocaleString("en")).style.background = (chosen === actual ? GREEN : ORANGE) + strength;
    });
  });
}

function drawReliability() {
  const { classes, rows } = data.figures;
  const bins = data.reliability.filter(([count]) => count > 0);
  const points = bins.map(([count, predicted, happened]) => ({ x: predicted / count, y: happened / count }));
  const pointRadius = bins.map(([count]) => 2 + 10 * Math.sqrt(count / rows));
  const share = { min: 0, max: 1, ticks: { callback: percent } };
  chart({
    title: "Reliability",
    caption: "Honest probabilities lie on the diagonal. A larger dot stands for more rows.",
    datasets: [line("Observed", points, GREEN, { pointRadius }), guide("Ideal", [0, 1], [0, 1])],
    x: titled(`Predicted probability of ${classes.length === 2 ? classes[1] : "the likeliest class"}`, share),
    y: titled("How often it was that class", share),
  });
}

function showClasses() {
  const { logLoss, accuracy, auc, calibrationError } = data.figures;
  showFigures([
    ["Accuracy", percent(accuracy)],
    ["Log loss", rounded(logLoss)],
    ["AUC", auc === null ? "None: one class" : rounded(auc)],
    ["Calibration error", percent(calibrationError)],
  ]);
  drawConfusion();
  drawReliability();
  drawImportances();
}

function showEvaluation() {
  const { rows, rmse, mae, nll, crps, pinball, coverage, missedBelow, missedAbove, intervalLevel } = data.figures;
  const shown = data.sample.actual.length;
  showFigures(
    [
      ["RMSE", rounded(rmse)],
      ["Mean absolute error", rounded(mae)],
      [`Inside the ${percent(intervalLevel)} interval`, percent(coverage)],
      ["Below it", percent(missedBelow)],
      ["Above it", percent(missedAbove)],
      ["NLL", rounded(nll)],
      ["CRPS", rounded(crps)],
      ["Pinball loss", rounded(pinball)],
    ],
    shown < rows ? ` Charts of single rows show a random ${shown.toLocaleString("en")} of them.` : "",
  );
  if (data.map) {
    drawMap(`Map of predicted ${data.label}`, data.sample.mean);
    drawMap("Map of the standard deviation", data.sample.deviation);
  }
  // A place that was read only once has no series to draw.
  data.series.filter((series) => !data.map || series.actual.length > 1).forEach(drawSeries);
  drawAccuracy();
  drawCoverage();
  drawResiduals();
  drawImportances();
  drawCells();
}

if (data.watched) {
  showChanges();
} else if (data.reliability) {
  showClasses();
} else {
  showEvaluation();
}
