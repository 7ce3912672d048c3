// What a reviewer asks for: decisions, segments and drift.

const MOST_SEGMENT_BARS = 36;
const MOST_LISTED = 200;
const MOST_DRIFT_CHARTS = 4;

const orNone = (format) => (value) => (value === null ? "\u2013" : format(value));
const factor = (ratio) => `${Number(ratio.toPrecision(3))}\u00d7`;
const bars = (label, values, colour) => ({ type: "bar", label, data: values, backgroundColor: colour, maxBarThickness: 32 });
const NAMES = { type: "category", grid: { display: false } };

// Each column is a heading, a key and perhaps a format.
function drawTable(title, caption, columns, rows, marked = () => false) {
  const rest = rows.length > MOST_LISTED ? ` These are the first ${MOST_LISTED} of ${rows.length}; --json lists all.` : "";
  const list = table(panel(title, caption + rest, "wide"), "rows", columns.map(([heading]) => heading));
  for (const values of rows.slice(0, MOST_LISTED)) {
    const row = append(list, "tr");
    row.className = marked(values) ? "marked" : "";
    columns.forEach(([, key, format = String]) => append(row, "td", orNone(format)(values[key])));
  }
}

function drawDetection() {
  const { positive, baseRate, thresholds, threshold, flagged, precision, recall, lift } = data.figures;
  if (!data.curve.length) {
    return;
  }
  const share = { min: 0, max: 1, ticks: { callback: percent } };
  const along = (x, y) => data.curve.map((point) => ({ x: point[x], y: point[y] }));
  const own = (x, y) => ({ ...dots("The model's decisions", y === null ? [] : [{ x, y }], ORANGE), pointRadius: 6, order: -2 });
  chart({
    title: "Precision against recall",
    caption: `A lower threshold catches more rows of "${positive}", and raises more false alarms.`,
    datasets: [line("Every threshold", along("recall", "precision"), GREEN), guide("Base rate", [0, 1], [baseRate, baseRate]), own(recall, precision)],
    x: titled("Recall: the share of the class that is caught", share),
    y: titled("Precision: alarms that are right", share),
  });
  chart({
    title: "Lift",
    caption: `How much commoner "${positive}" is among the rows of highest probability than among all.`,
    datasets: [line("Every threshold", along("flagged", "lift"), GREEN), guide("Chance", [0, 1], [1, 1]), own(flagged, lift)],
    x: titled("Rows flagged", share),
    y: titled("Lift", { min: 0, ticks: { callback: factor } }),
  });
  const chosen = { threshold, flagged, precision, recall, lift };
  const others = thresholds.filter((row) => Math.abs(row.threshold - threshold) > 1e-9);
  drawTable(
    "Thresholds",
    `What happens if "${positive}" is predicted when its probability is above each. The marked row is the model's own.`,
    [
      ["Threshold", "threshold", rounded],
      ["Rows flagged", "flagged", percent],
      ["Precision", "precision", percent],
      ["Recall", "recall", percent],
      ["Lift", "lift", factor],
    ],
    [...others, chosen].sort((a, b) => a.threshold - b.threshold),
    (row) => row === chosen,
  );
}

function drawTenths() {
  if (data.figures.labels || data.tenths.length < 2) {
    return;
  }
  const unit = data.exposure ? `${data.label} per ${data.exposure}` : `Mean ${data.label}`;
  chart({
    title: "Actual against expected, by rank",
    caption: `The ${data.exposure ? "exposure" : "rows"} in tenths, by rising prediction. Steep is good, and the two should agree.`,
    labels: data.tenths.map((_, i) => String(i + 1)),
    datasets: [bars("Actual", data.tenths.map(([actual]) => actual), GREEN + "b0"), bars("Expected", data.tenths.map(([, expected]) => expected), GREY + "80")],
    x: { ...titled("From the lowest predictions to the highest"), ...NAMES },
    y: titled(unit),
  });
}

function drawSegments() {
  const { by, segments, classes, positive } = data.figures;
  if (!segments) {
    return;
  }
  const counted = classes ? `rows of "${positive}"` : data.label;
  if (segments.length <= MOST_SEGMENT_BARS) {
    const rates = (key) => segments.map((segment) => segment[key] / segment.exposure);
    chart({
      title: `Actual against expected, by ${by}`,
      caption: "Where the two differ, the model is wrong about a whole segment.",
      labels: segments.map(({ segment }) => shortened(segment)),
      datasets: [bars("Actual", rates("actual"), GREEN + "b0"), bars("Expected", rates("expected"), GREY + "80")],
      x: { ...titled(by), ...NAMES },
      y: classes
        ? titled(`Share of ${positive}`, { ticks: { callback: percent } })
        : titled(data.exposure ? `${data.label} per ${data.exposure}` : `Mean ${data.label}`),
    });
  }
  const errors = classes
    ? [["Log loss", "logLoss", rounded], ["Accuracy", "accuracy", percent]]
    : [["RMSE", "rmse", rounded], ["Mean absolute error", "mae", rounded], ["Inside the interval", "coverage", percent]];
  drawTable(
    `Scores by ${by}`,
    `Actual and expected are totals of ${counted}. Above 100%, the model expects too little.`,
    [
      [by, "segment"],
      ["Rows", "rows", (count) => count.toLocaleString("en")],
      ["Actual", "actual", rounded],
      ["Expected", "expected", rounded],
      ["Actual over expected", "actualOverExpected", percent],
      ...errors,
    ],
    segments,
  );
}

function driftVerdict() {
  const { moved } = data.figures;
  if (!moved?.length) {
    return moved ? ["No feature has moved since training."] : [];
  }
  const rest = moved.length > MOST_BARS ? `, and ${moved.length - MOST_BARS} more` : "";
  return [`These features have moved since training: ${moved.slice(0, MOST_BARS).join(", ")}${rest}.`];
}

function drawDrift() {
  const { drift, moved } = data.figures;
  if (!drift) {
    return;
  }
  drawTable(
    "Drift",
    "A feature has moved, and is marked, if its population stability index is at least 0.1 and more than chance explains.",
    [
      ["Feature", "feature"],
      ["Stability index", "psi", (index) => index.toFixed(3)],
      ["Most changed values", "mostChanged"],
      ["Their share in training", "shareBefore", percent],
      ["Their share now", "shareNow", percent],
    ],
    drift.slice(0, Math.max(MOST_BARS, moved.length)),
    (row) => row.moved,
  );
  for (const { feature, bins, before, now } of drift.filter((row) => row.moved).slice(0, MOST_DRIFT_CHARTS)) {
    chart({
      title: `How ${feature} has moved`,
      caption: "The share of the rows that have each value, in training and now.",
      labels: bins.map(shortened),
      datasets: [bars("Training", before, GREY + "80"), bars("Now", now, ORANGE + "c0")],
      x: { ...titled(feature), ...NAMES },
      y: titled("Share of the rows", { ticks: { callback: percent } }),
    });
  }
}

function showDrift() {
  showFigures([], []);
  document.getElementById("title").textContent = "How the rows differ from those of training";
  drawDrift();
}
