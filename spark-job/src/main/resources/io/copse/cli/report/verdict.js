// What the scores mean, in words.

function showFigures(verdict, figures, remark = "") {
  const weighted = data.figures.weightedBy ? `, weighted by ${data.figures.weightedBy}` : "";
  document.title = `Copse report: ${data.label}`;
  document.getElementById("title").textContent = `How well the model predicts ${data.label}`;
  document.getElementById("subtitle").textContent = `${data.figures.rows.toLocaleString("en")} rows of ${data.input}${weighted}.${remark}`;
  document.getElementById("summary").textContent = data.summary;
  [...verdict, ...driftVerdict()].forEach((sentence) => append(document.getElementById("verdict"), "li", sentence));
  for (const [name, value, meaning] of figures) {
    const tile = append(document.getElementById("figures"), "div");
    append(tile, "dt", name);
    append(tile, "dd", value);
    append(tile, "dd", meaning).className = "meaning";
  }
}

const compared = (own, other) => (own <= other ? `${percent(1 - own / other)} less` : `${percent(own / other - 1)} more`);

function coverageVerdict({ coverage, intervalLevel }) {
  const chance = Math.max(0.01, 2 * Math.sqrt((intervalLevel * (1 - intervalLevel)) / data.effectiveRows));
  const judgement =
    Math.abs(coverage - intervalLevel) <= chance
      ? "which is as promised"
      : coverage < intervalLevel
        ? "so they are too narrow for these rows"
        : "so they err on the safe side";
  return `Its ${percent(intervalLevel)} intervals hold ${percent(coverage)} of the actual values, ${judgement}.`;
}

function regressionVerdict() {
  const { rmse, mae, mase, naiveMase, labels } = data.figures;
  const { lower, upper } = data.sample;
  const width = upper.map((end, i) => end - lower[i]).sort((a, b) => a - b)[upper.length >> 1];
  const sentences = [`A prediction is off by ${rounded(mae)} on average.`];
  if (naiveMase > 0) {
    sentences.push(`That is ${compared(mase, naiveMase)} error than repeating each series' last season or value, by MASE.`);
  } else if (data.baselineRmse > 0 && !labels) {
    const guess = data.exposure ? `these rows' average rate times ${data.exposure}` : "these rows' average";
    const explained = Number((1 - (rmse / data.baselineRmse) ** 2).toFixed(3));
    sentences.push(
      `Its RMSE is ${compared(rmse, data.baselineRmse)} than that of always guessing ${guess}. ` +
        `R\u00b2 is ${explained}, where 1 is perfect and 0 is no better than that guess.`,
    );
  }
  const leans = Math.abs(data.bias) > (2 * rmse) / Math.sqrt(data.effectiveRows);
  const direction = `${rounded(Math.abs(data.bias))} too ${data.bias > 0 ? "high" : "low"}`;
  sentences.push(`On average it predicts ${direction}${leans ? "" : ", which chance can explain"}.`);
  return [...sentences, `${coverageVerdict(data.figures)} A typical 95% interval is ${rounded(width)} wide.`];
}

function pricingFigures() {
  const { labels, deviance, devianceKind, baselineDeviance, gini, normalisedGini, actualOverExpected } = data.figures;
  if (labels) {
    return [];
  }
  const gain = baselineDeviance > 0 ? `${compared(deviance, baselineDeviance)} than with one rate for all rows. ` : "";
  const plain = gini === null ? "" : ` Before normalising it is ${rounded(gini)}.`;
  return [
    [`Mean ${devianceKind} deviance`, rounded(deviance), `${gain}Lower is better.`],
    ["Normalised Gini", orNone(rounded)(normalisedGini), `How well it ranks rows: 0 is chance, and 1 is perfect.${plain}`],
    ["Actual over expected", orNone(percent)(actualOverExpected), "The labels' total against that of the predictions."],
  ];
}

function showRegressionFigures() {
  const { rows, rmse, mae, nll, crps, pinball, coverage, missedBelow, missedAbove, intervalLevel } = data.figures;
  const shown = data.sample.actual.length;
  showFigures(
    regressionVerdict(),
    [
      ["RMSE", rounded(rmse), "The typical error, with large errors counting more. Lower is better."],
      ["Mean absolute error", rounded(mae), "The average size of an error. Lower is better."],
      [
        `Inside the ${percent(intervalLevel)} interval`,
        percent(coverage),
        `${percent(missedBelow)} of the rows fall below it, and ${percent(missedAbove)} above.`,
      ],
      ["CRPS", rounded(crps), "Like the mean absolute error, but it judges the error bars too. Lower is better."],
      ["Pinball loss", rounded(pinball), "The error of seven quantiles, from 2.5% to 97.5%. Lower is better."],
      ["NLL", rounded(nll), "How surprising the actual values were. It only compares models on the same rows."],
      ...pricingFigures(),
    ],
    shown < rows ? ` Charts of single rows show a random ${shown.toLocaleString("en")} of them.` : "",
  );
}

function detectionVerdict() {
  const { classes, confusion, positive, baseRate, threshold, precision, recall, lift, weightedBy } = data.figures;
  if (recall === null) {
    return [`No row is "${positive}".`];
  }
  const index = classes.indexOf(positive);
  const total = confusion[index].reduce((sum, count) => sum + count, 0);
  const counts = weightedBy ? "" : `: ${confusion[index][index].toLocaleString("en")} of ${total.toLocaleString("en")}`;
  const rule = threshold === null ? "It" : `At a threshold of ${rounded(threshold)}, it`;
  return [
    `${percent(baseRate)} of the rows are "${positive}". ${rule} catches ${percent(recall)} of them${counts}.`,
    precision === null
      ? "It flags no row. Choose a lower threshold from the table below."
      : `${percent(precision)} of the rows that it flags are "${positive}", which is ${factor(lift)} the base rate.`,
  ];
}

function detectionFigures() {
  const { positive, baseRate, precision, recall, lift, averagePrecision } = data.figures;
  return [
    ["Precision", orNone(percent)(precision), `The share of the flagged rows that are "${positive}".`],
    ["Recall", orNone(percent)(recall), `The share of "${positive}" that is flagged.`],
    ["Lift", orNone(factor)(lift), `Precision over the base rate of ${percent(baseRate)}.`],
    ["Average precision", orNone(percent)(averagePrecision), "Over all thresholds. Chance gives the base rate."],
  ];
}

function showClassFigures() {
  const { classes, shares, rare, logLoss, accuracy, auc, calibrationError } = data.figures;
  const commonest = Math.max(...shares);
  const blindLoss = -shares.reduce((sum, share) => sum + (share && share * Math.log(share)), 0);
  showFigures(
    [
      ...(rare ? detectionVerdict() : []),
      `It names the right class for ${percent(accuracy)} of the rows. ` +
        `Always saying "${classes[shares.indexOf(commonest)]}" would be right for ${percent(commonest)}.`,
      ...(blindLoss > 0 ? [`Its log loss is ${compared(logLoss, blindLoss)} than that of giving every row the classes' shares.`] : []),
      `A stated probability is typically ${rounded((100 * calibrationError).toFixed(1))} points from how often it comes true.`,
    ],
    [
      ...(rare ? detectionFigures() : []),
      ["Accuracy", percent(accuracy), "The share of rows whose predicted class is the true one."],
      ["Log loss", rounded(logLoss), "How surprising the true classes were. Lower is better."],
      ["AUC", auc === null ? "None: one class" : rounded(auc), "How well it ranks rows: 0.5 is chance, and 1 is perfect."],
      ["Calibration error", percent(calibrationError), "The gap between probabilities and outcomes. Lower is better."],
    ],
  );
}
