"use strict";

// Text from the user's table goes only into textContent and onto canvases.
const data = JSON.parse(document.getElementById("data").textContent);

const GREEN = "#1b7a55";
const ORANGE = "#d1600f";
const GREY = "#66706a";
const MOST_BARS = 15;
const DAY = 86400;

const rounded = (value) => Number(value).toLocaleString("en", { maximumSignificantDigits: 4 });
const exact = (value) => value.toLocaleString("en", { maximumSignificantDigits: 10, useGrouping: "min2" });
const percent = (share) => `${Number((100 * share).toFixed(1))}%`;
const shortened = (name) => (name.length > 30 ? `${name.slice(0, 29)}\u2026` : name);
const pairs = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));
const range = (values) => [Math.min(...values), Math.max(...values)];
const titled = (text, more) => ({ type: "linear", title: { display: true, text }, ...more });

function append(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function panel(title, caption, classes = "") {
  const section = append(document.getElementById("charts"), "section");
  section.className = classes;
  append(section, "h2", title);
  append(section, "p", caption);
  return section;
}

function table(section, classes, headings) {
  const frame = append(section, "div");
  frame.className = classes;
  const element = append(frame, "table");
  const head = append(element, "tr");
  headings.forEach((name) => append(head, "th", name));
  return element;
}

function dots(label, points, colour) {
  const pointRadius = (data.sample?.actual ?? points).length < 300 ? 3.5 : 2;
  return { type: "scatter", label, data: points, pointRadius, clip: false, borderWidth: 0, backgroundColor: colour };
}

function line(label, points, colour, more) {
  const style = { borderColor: colour, backgroundColor: colour, borderWidth: 1.5, pointRadius: 0 };
  return { type: "line", label, data: points, ...style, ...more };
}

function guide(label, xs, ys) {
  return line(label, pairs(xs, ys), GREY, { borderDash: [5, 4], backgroundColor: "transparent", order: -1 });
}

function band(times, { mean, lower, upper }, name = "95% interval") {
  const edge = (side) => pairs(times, side < 0 ? lower : upper);
  return [
    line("Prediction", pairs(times, mean), GREEN),
    line("", edge(-1), "transparent"),
    line(name, edge(1), GREEN + "30", { borderWidth: 0, fill: "-1" }),
  ];
}

function chart({ title, caption, datasets, x, y, classes = "", legend = true, indexAxis = "x", labels }) {
  const frame = append(panel(title, caption, classes), "div");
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

// The first of these steps that gives few enough ticks: seconds, and then months.
const FIXED_STEPS = [1, 10, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
const MONTH_STEPS = [1, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000];
const MOST_TICKS = 9;
const FIRST_MONDAY = 4 * DAY;

// Round times between two, and the part of an ISO text that tells them apart.
function roundTimes(first, last, leastStep) {
  const multiples = (from, to, step) =>
    Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, i) => step * (Math.ceil(from / step) + i));
  const step = FIXED_STEPS.find((seconds) => seconds >= leastStep && (last - first) / seconds <= MOST_TICKS);
  if (step) {
    const times = multiples(first - FIRST_MONDAY, last - FIRST_MONDAY, step).map((time) => time + FIRST_MONDAY);
    return { times, characters: step >= DAY ? 10 : step >= 60 ? 16 : 19 };
  }
  const [from, to] = [first, last].map((time) => new Date(1000 * time)).map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth());
  const months = MONTH_STEPS.find((count) => (to - from) / count <= MOST_TICKS) ?? MONTH_STEPS.at(-1);
  const times = multiples(from, to, months).map((month) => new Date(0).setUTCFullYear(0, month, 1) / 1000);
  return { times: times.filter((time) => time >= first), characters: months >= 12 ? 4 : 7 };
}

function featureScale({ name, type, levels, values }) {
  if (type === "CATEGORY") {
    return titled(name, { ticks: { precision: 0, callback: (code) => levels[code] ?? "" } });
  }
  const [min, max] = range(values.filter(Number.isFinite));
  if (type === "NUMBER") {
    // Four digits are often a year, which takes no comma.
    return titled(name, { ...(min < max ? { min, max } : {}), ticks: { includeBounds: false, format: { useGrouping: "min2" } } });
  }
  const { times, characters } = roundTimes(min, max, type === "DATE" ? DAY : 1);
  const callback = (seconds) => new Date(1000 * seconds).toISOString().slice(0, characters).replace("T", " ");
  const afterBuildTicks = (scale) => (scale.ticks = times.map((value) => ({ value })));
  return titled(type === "DATE" ? name : `${name} (UTC)`, { min, max, afterBuildTicks, ticks: { callback } });
}
