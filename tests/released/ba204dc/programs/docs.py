# The calls that the release's docs and API reference added, with local files in place of theirs.
import aftershocklib as al

catalog = al.read_catalog("../data/ridgecrest.csv", encoding="big5", timezone="Asia/Taipei")
catalog[["time", "magnitude"]].to_csv("no_header.txt", index=False, header=False)
al.read_catalog("no_header.txt", columns={"time": 0, "magnitude": 1})

model = al.regional_etas("italy")
print(model)
print(model.generic(6.1))  # the forecast on day 0
for name in ("alpha", "cascade_alpha", "b", "alpha_ratio", "cascade_ratio", "alpha_gap"):
    low, high = model.interval(name)
model.save("italy.json")
assert al.regional_etas("italy.json") == model

al.simulate_region([5.0, 6.0], alpha=1.0, cascade_alpha=0.7, days=30, seed=0)["is_mainshock"]
al.datasets.world().query("depth <= 70 and magnitude >= 5")["magnitude_type"]

for name in ("sequence_to_fit", "manuscript", "survey", "sequence_to_forecast"):
    getattr(al.coursework, name)("ada")
