"""A zone's own turbines: its candidates, a layout of several kinds, and each one's own wind."""

import numpy as np
import pandas as pd
import pytest
import shapely
from maps import write_geojson, zone
from pytest import approx

from benchmark import uneven

# By PyWake 2.6.20, which `scripts/bench uneven` runs. It has no rotor or density correction.
PYWAKE = {
    "mixed": {"turbopark": 0.09762, "gaussian": 0.08088, "jensen": 0.08350},
    "gradient": {"turbopark": 0.14446, "gaussian": 0.13542, "jensen": 0.13118},
}
COSTS = "[costs]\ndepth_m = 30\ngrid_km = 50\nport_km = 50\nhs_mean_m = 1.5\n"


@pytest.fixture
def mixed(study):
    return uneven.write(study.folder, "mixed").read_text()


@pytest.mark.parametrize("case", PYWAKE)
def test_uneven_farms_have_the_wake_losses_of_pywake(study, case):
    config = uneven.write(study.folder, case).read_text()
    for wake, loss in PYWAKE[case].items():
        study.run(f'{config}[farm]\nwake = "{wake}"')
        assert study.frame("farm").wake_loss[0] == approx(loss, abs=0.003)


def test_each_turbines_wind_follows_the_atlas_only_where_that_is_applied(study):
    config = uneven.write(study.folder, "gradient").read_text()
    layout, wind = pd.read_csv(study / "layout.csv"), pd.read_csv(study / "wind.csv")
    at_hub_ms = wind.speed_ms.mean() * 1.3**uneven.SHEAR
    study.run(config)
    turbines = study.frame("turbines")
    assert list(turbines.free_speed_ms) == approx(list(layout.speed_up * at_hub_ms), rel=1e-4)
    one, curve = study.frame("yield").iloc[0], pd.read_csv(study / "large.csv")
    for own in turbines.iloc[[0, 17, -1]].itertuples():
        rotor_ms = wind.speed_ms / wind.speed_ms.mean() * own.free_speed_ms
        rotor_ms *= one.rews_corrected_ms / one.hub_speed_ms
        mean_kw = np.interp(rotor_ms, curve.wind_speed_ms, curve.power_kw, 0, 0).mean()
        assert own.gross_aep_gwh == approx(mean_kw * 8760 / 1e6, rel=1e-3)
    assert turbines.net_aep_gwh.sum() == approx(study.frame("farm").farm_p50_gwh[0])

    study.run(config.replace("[era5]", '[era5]\nbias_correction = "none"'))
    assert list(study.frame("turbines").free_speed_ms) == approx([at_hub_ms] * 35, rel=1e-4)


def test_a_mixed_layout_is_one_farm_priced_by_its_capacity(study, mixed):
    study.run(mixed + COSTS + "[hydrogen]\n[export]\nhourly = true")
    layout, turbines = pd.read_csv(study / "layout.csv"), study.frame("turbines")
    [farm], [cost], [row] = (
        list(study.frame(name).itertuples()) for name in ("farm", "costs", "zones")
    )
    assert (farm.turbine, cost.turbine, row.best_turbine) == ("mixed",) * 3
    assert set(turbines.farm_turbine) == set(study.frame("hydrogen").turbine) == {"mixed"}
    assert list(turbines.turbine) == list(layout.kind)
    assert list(turbines.hub_height_m) == [uneven.KINDS[kind][2] for kind in layout.kind]
    mw = layout.kind.map(lambda kind: uneven.KINDS[kind][0] / 1000).groupby(layout.kind).sum()
    assert farm.capacity_mw == approx(mw.sum())
    yields = study.frame("yield").query("period == 'all'").set_index("turbine").gross_aep_gwh
    assert farm.farm_gross_aep_gwh == approx(yields[layout.kind].sum()) == approx(35 * yields.mixed)
    assert "power_mixed_kw" not in study.table("hourly/Z1")[0]

    study.run(mixed.replace('layout_turbine_field = "kind"', "") + COSTS)
    per_kw = study.frame("costs").set_index("turbine").capex_per_kw
    assert cost.capex_per_kw == approx((per_kw * mw).sum() / mw.sum())


def test_a_column_of_models_that_is_not_used_is_noted(study, mixed):
    layout = pd.read_csv(study / "layout.csv").rename(columns={"kind": "model"})
    layout.to_csv(study / "layout.csv", index=False)
    study.run(mixed.replace('"kind"', '"model"'))
    assert "several models" not in study.notes()
    study.run(mixed.replace('layout_turbine_field = "kind"', ""))
    assert '"model" seems to name several models' in study.notes()


def test_a_vector_layout_may_name_built_in_models(study, wind):
    points = [shapely.Point(-3.52 + 0.02 * step, 51.5) for step in range(3)]
    config = wind + zone() + 'layout = "own.geojson"\nlayout_turbine_field = "Name"\n'
    write_geojson(study / "own.geojson", *points, names=["IEA-22-284", " iea-15-240", "IEA-15-240"])
    study.run(config)
    assert study.frame("farm").capacity_mw[0] == 52 and "no effect" not in study.notes()
    assert set(study.frame("power_curves").turbine) == {"IEA-22-284", "IEA-15-240"}
    assert "FLORIS" in " ".join(study.manifest()["credits"])

    write_geojson(study / "own.geojson", *points, names=["V90"] * 3)
    study.run(config)
    assert list(study.frame("farm").turbine) == ["V90"]


def test_a_position_without_a_known_turbine_is_refused(study, mixed):
    layout = pd.read_csv(study / "layout.csv")
    study.refuses(mixed.replace('"kind"', '"type"'), "layout.csv", "layout_turbine_field", "kind")
    study.refuses(mixed + 'candidates = ["small"]', "cannot both be given")
    for name, words in (("smal", ('"smal"', "small, large")), ("", ("no turbine is named",))):
        layout.loc[4, "kind"] = name
        layout.to_csv(study / "layout.csv", index=False)
        study.refuses(mixed, "layout.csv", "line 6", *words)


def test_a_zone_tries_only_its_candidates(study, wind):
    turbines = '[[turbine]]\nmodel = "V90"\nprice = 2e6\n[[turbine]]\nmodel = "N131"\nprice = 3e6\n'
    config = wind + turbines + COSTS + "[farm]\nturbines = 4\n" + zone(name="All") + zone(lat=51.8)
    study.run(config + 'candidates = ["N131", "IEA-22-284", "n131"]')
    costs = study.frame("costs").set_index(["zone", "turbine"]).turbine_per_kw
    assert list(costs["All"].index) == ["V90", "N131"]
    assert list(costs["A"].index) == ["N131", "IEA-22-284"] and costs["A", "N131"] == approx(1000)
    study.refuses(config + 'candidates = ["N13"]', "line 24", '"N13"', "N131")
