// The regional model's stored answer, and the formulas beside it.
"use strict";

(() => {
  const { regions, sets } = AFTERSHOCK_PARAMETERS;
  const { count, percent, roughPercent, problem, fromPaper, extrapolation } = AftershockText;
  const form = document.getElementById("answer");
  const part = (name) => document.getElementById(`answer-${name}`);
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const WINDOWS = ["Day", "Week", "Month"];
  const PER_DAY = { hour: 24, day: 1 };

  function weekByFormula(model, magnitude, start) {
    const query = (threshold) => ({ magnitude, threshold, start, end: start + 7, scatter: !fromPaper(model.name) });
    const [low, median, high] = [0.025, 0.5, 0.975].map((level) =>
      AftershockModel.quantile(model, query(3), level),
    );
    const [damaging, larger] = [5, magnitude].map((size) => AftershockModel.probability(model, query(size)));
    return { low, median, high, damaging, larger };
  }

  function addRow(body, name, answer, chance) {
    const { low, median, high, damaging, larger } = answer;
    const row = body.insertRow();
    Object.assign(row.dataset, answer);
    row.append(element("th", { scope: "row", textContent: name }));
    for (const probability of [damaging, larger]) row.insertCell().textContent = chance(probability);
    const range = element("span", { className: "text-nowrap", textContent: `(${count(low)}–${count(high)})` });
    row.insertCell().append(`${count(median)} `, range);
  }

  function cautions(region, magnitude) {
    const [low, high] = region.mainshocks.map((size) => Number(size.toFixed(1)));
    const small = region.threshold > 3.5 ? `Counts of shocks below M ${region.threshold} are extrapolated.` : "";
    const busy = magnitude < region.tooHighBelow ? "The month's chance of a larger shock runs high for so weak a mainshock." : "";
    return [extrapolation("This model", low, high, magnitude), busy, small].filter(Boolean).join(" ");
  }

  // The second form starts from the same earthquake.
  function passOn(region, magnitude, day) {
    const formulas = document.getElementById("calculator");
    formulas.elements.region.value = region.beside;
    formulas.elements.magnitude.value = magnitude;
    formulas.elements.start.value = Number(day.toPrecision(3));
    formulas.elements.scatter.checked = !fromPaper(region.beside);
    formulas.dispatchEvent(new Event("input"));
  }

  // The form accepts only what the stored forecasts span.
  function setLimits(region) {
    const { magnitude, time, unit, felt } = form.elements;
    const [sizes, days, counts] = region.counted.axes;
    Object.assign(magnitude, { min: sizes[0], max: sizes.at(-1) });
    time.max = days.at(-1) * PER_DAY[unit.value];
    felt.max = counts.at(-1);
  }

  function showFormulas(region, magnitude, day, week) {
    const formulas = sets[region.beside];
    part("results").replaceChildren();
    addRow(part("results"), "Regional model", week, roughPercent);
    for (const model of formulas) {
      const name = `${model.form === "original" ? "Original" : "Modified"} formula`;
      addRow(part("results"), name, weekByFormula(model, magnitude, day), percent);
    }
    const [{ name, source, magnitude_scale: scale, min_mainshock: low, max_mainshock: high }] = formulas;
    part("source").textContent = [
      `The formulas use the parameter set ${name}: ${source}.`,
      fromPaper(name) ? "As published they have no scatter, so their ranges are far too narrow." : "",
      `Their magnitude scale: ${scale}. The regional model's: ${region.scale}. Your magnitude is not converted.`,
      extrapolation("The set", low, high, magnitude),
    ].join(" ");
  }

  function update() {
    const region = regions[form.elements.region.value];
    setLimits(region);
    const error = problem(form);
    part("output").hidden = Boolean(error);
    part("message").textContent = error;
    if (error) return;
    const magnitude = Math.round(10 * form.elements.magnitude.valueAsNumber) / 10;
    const [time, unit] = [form.elements.time.valueAsNumber, form.elements.unit.value];
    const felt = form.elements.felt.valueAsNumber;
    const counted = !Number.isNaN(felt);
    const later = (24 * time) / PER_DAY[unit] >= 1;
    const day = later ? time / PER_DAY[unit] : 0;
    const early = !later && (time > 0 || counted) ? "Until an hour has passed, the time and the count are not used." : "";
    part("message").textContent = `${early} ${cautions(region, magnitude)}`.trim();

    const openings = region.openings[magnitude.toFixed(1)];
    const passed = `${time} ${unit}${time === 1 ? "" : "s"}`;
    part("words").textContent = later ? openings.later.replace("{time}", passed) : openings.atOnce;
    const grid = later ? region[counted ? "counted" : "uncounted"] : region.atOnce;
    const answers = AftershockGrid.read(grid, [magnitude, day, felt]);
    part("windows").replaceChildren();
    answers.forEach((answer, index) => addRow(part("windows"), WINDOWS[index], answer, roughPercent));
    showFormulas(region, magnitude, day, answers[WINDOWS.indexOf("Week")]);
    passOn(region, magnitude, day);
  }

  form.elements.region.append(...Object.entries(regions).map(([name, { label }]) => new Option(label, name)));
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
})();
