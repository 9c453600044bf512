# The code cells of Chapter 16 of the release, less the solutions.
# A catalog, or a table of days and magnitudes.
FILE = "../data/ridgecrest.csv"
# The mainshock's date or time in UTC. None takes the largest shock.
MAINSHOCK = None
# The time of issue, in days after the mainshock. None takes the last row.
DAY = 1.0
# "italy", "california", "new-zealand", "world", or a model's file.
# None chooses by the epicentre.
MODEL = None
# The magnitude from which the file is complete. None chooses a safe one.
THRESHOLD = None

import textwrap

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import aftershocklib as al

al.setup_notebook()
catalog = al.read_catalog(FILE)

if isinstance(catalog, al.Sequence):
    smallest = catalog.magnitudes.min()
    latitude = longitude = depth = np.nan
else:
    smallest = catalog["magnitude"].min()
    row = al.find_mainshock(catalog, MAINSHOCK)
    latitude, longitude, depth = row[["latitude", "longitude", "depth"]]
    print(f"The mainshock struck on {row['time']:%Y-%m-%d at %H:%M} UTC.")

sequence = al.extract_sequence(catalog, MAINSHOCK, min_magnitude=smallest)
magnitude = sequence.mainshock_magnitude
print(sequence)
if DAY is not None and sequence.end < DAY:
    print("DAY is later than that. Is the file up to date?")

if not np.isnan(latitude + longitude):
    radius = al.aftershock_radius(magnitude)
    north = radius / 111.2
    east = north / np.cos(np.radians(latitude))
    box = (
        max(latitude - 1.3 * north, -90),
        min(latitude + 1.3 * north, 90),
        longitude - min(1.3 * east, 180),
        longitude + min(1.3 * east, 180),
    )
    elapsed = (catalog["time"] - row["time"]) / pd.Timedelta(days=1)
    so_far = catalog[elapsed.between(0, np.inf if DAY is None else DAY)]
    _, ax = plt.subplots(figsize=(4.6, 4.2))
    al.plots.epicentres(so_far, box=box, ax=ax, color="C0", s=6)
    centre = np.mean(ax.get_xlim())
    angle = np.linspace(0, 2 * np.pi, 200)
    ax.plot(centre, latitude, "k*", markersize=11)
    ax.plot(
        centre + east * np.cos(angle), latitude + north * np.sin(angle), "k--"
    )
    ax.set_title(f"Radius {radius:.0f} km")
    plt.show()

name = MODEL or al.region_of(latitude, longitude, depth)
model = al.regional_etas(name)
low, high = model.mainshock_range
print(f"{name}: {model.mainshocks} mainshocks of M {low:.1f} to {high:.1f}")

forecast = model.forecast(catalog, MAINSHOCK, day=DAY, min_magnitude=THRESHOLD)
threshold = forecast.min_magnitude
print(forecast.seen)

known = sequence.select(end=forecast.day)
last = max(forecast.day, 0.1)
days = np.geomspace(0.001, last, 200)
blind = model.completeness.threshold(magnitude, days)
_, ax = plt.subplots(figsize=(6.8, 3.4))
ax.plot(days, np.maximum(blind, threshold), label="Taken as complete above")
ax.plot(
    known.aftershock_days,
    known.aftershock_magnitudes,
    ".",
    color="0.45",
    markersize=3,
)
ax.set(xscale="log", xlim=(0.001, 1.1 * last), ylabel="Magnitude")
ax.set_xlabel("Time after the mainshock (days)")
ax.xaxis.set_major_formatter("{x:g}")
ax.legend(loc="lower left")
plt.show()

for paragraph in forecast.summary().split("\n\n"):
    print(textwrap.fill(paragraph, width=79), end="\n\n")

table = forecast.table(windows=[1, 7, 30], magnitudes=[3, 4, 5, 6])

signs = table["above_mainshock"].map({True: ">", False: "≥"})
shown = pd.DataFrame(
    {
        "next": table["window"],
        "magnitude": signs + table["min_magnitude"].map(" {:g}".format),
        "chance (%)": 100 * table["probability"],
        "mean": table["expected"],
        "median": table["median"],
        "low": table["low"],
        "high": table["high"],
    }
)
al.show(shown, digits={"chance (%)": 1, "mean": 2})

mean = forecast.expected_count(min_magnitude=5, days=7)
by_hand = 1 - np.exp(-mean)
by_model = forecast.probability(min_magnitude=5, days=7)
print(f"M ≥ 5 in a week: {by_hand:.0%} by hand, {by_model:.0%} by the model")

al.plots.fan(forecast, days=7)
plt.show()

at_once = model.forecast(catalog, MAINSHOCK, day=0, min_magnitude=threshold)
prior = at_once.parameters
posterior = forecast.parameters

rows = {}
for column in ["first_day", "p", "b"]:
    for label, draws in [("prior", prior), ("posterior", posterior)]:
        quantiles = draws[column].quantile([0.025, 0.5, 0.975])
        rows[f"{column}, {label}"] = quantiles
learnt = pd.DataFrame(rows).T
al.show(learnt.set_axis(["low", "median", "high"], axis="columns"))

labels = {"first_day": "log$_{10}$ of first_day", "p": "$p$", "b": "$b$"}
figure, axes = plt.subplots(1, 3, figsize=(7.2, 2.7))
for ax, (column, label) in zip(axes, labels.items(), strict=True):
    before, after = prior[column], posterior[column]
    if column == "first_day":
        before, after = np.log10(before), np.log10(after)
    bins = np.histogram_bin_edges([*before, *after], bins=40)
    ax.hist(before, bins=bins, color="0.75", label="Prior")
    ax.hist(after, bins=bins, histtype="step", lw=1.6, label="Posterior")
    ax.set(xlabel=label, yticks=[])
axes[0].set_ylabel("Share of futures")
figure.legend(
    *axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2
)
plt.show()

days_left = min(sequence.end - forecast.day, 7)
if days_left > 0:
    end = forecast.day + days_left
    later = sequence.select(
        min_magnitude=threshold, start=forecast.day, end=end
    )
    low, high = forecast.count_range(threshold, days=days_left)
    print(f"M ≥ {threshold:g} in the next {days_left:.3g} days")
    print(f"forecast: {low} to {high}, recorded: {later.n}")
else:
    print("Nothing follows the time of issue, so there is nothing to check.")

if days_left > 0:
    al.plots.fan(forecast, days=days_left, outcome=sequence)
    plt.show()

week = min(sequence.end, 7)
latest = model.forecast(catalog, MAINSHOCK, day=week, min_magnitude=THRESHOLD)
target = latest.min_magnitude

rows = []
for day in [1 / 24, 0.25, 1, 2, 3, 4, 5]:
    if day >= week:
        break
    issued = model.forecast(catalog, MAINSHOCK, day, min_magnitude=THRESHOLD)
    low, high = issued.count_range(target, days=week - day)
    median = issued.count_quantile(target, days=week - day)
    count = sequence.select(min_magnitude=target, start=day, end=week).n
    verdict = "inside" if low <= count <= high else "MISSED"
    rows.append([day, low, median, high, count, verdict])

columns = ["issued on day", "low", "median", "high", "recorded", "verdict"]
print(f"Shocks of M ≥ {target:g} until day {week:.3g}")
al.show(pd.DataFrame(rows, columns=columns))

rows = []
for day in range(int(np.ceil(week))):
    end = min(day + 1, week)
    one_day = sequence.select(min_magnitude=target, start=day, end=end)
    largest = max(one_day.aftershock_magnitudes, default=np.nan)
    rows.append([f"{day} to {end:.3g}", one_day.n, largest])
al.show(pd.DataFrame(rows, columns=["days", "shocks", "largest"]), digits=1)
