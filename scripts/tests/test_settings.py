"""Every setting is applied and recorded as applied, or the run says that it has no effect."""

import numpy as np
import pytest
from maps import SIZE, elevation, section, write_tif, zone
from pytest import approx

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\n'
SITE = "[costs]\ndepth_m = 30\nhs_mean_m = 1.5\ngrid_km = 40\nport_km = 40\n"
DOUAK = 'price = 2e7\n[costs]\nmodel = "douak-2015"\n'
FARM = "[farm]\nturbines = 4\n"


def test_the_recorded_losses_and_uncertainties_are_those_of_the_farm(study, wind):
    study.run(wind + TURBINE + zone() + FARM + "[losses]\navailability = 0.03")
    config, losses = study.manifest()["config"], study.frame("losses").set_index("loss").share
    assert (losses.availability, losses.electrical) == (0.03, 0.035)
    for name, share in losses.drop(["wake", "external_wake"]).items():
        assert config["losses"][name] == share
    one = study.frame("yield").iloc[0]
    assert config["losses"]["total"] == approx(1 - one.net_aep_gwh / one.gross_aep_gwh)
    sigmas = study.frame("uncertainty").set_index("source").sigma
    for name in ("wake", "availability", "electrical", "turbine", "environmental"):
        assert config["uncertainty"][name] == sigmas[name]
    assert (config["uncertainty"]["speed"], config["uncertainty"]["lifetime_years"]) == (0.08, 25)
    assert "electrical = 0.035" in (study / "results/report.html").read_text()


def test_without_a_farm_only_the_given_parts_are_lost_and_recorded(study, wind):
    study.run(wind + TURBINE + zone() + "[losses]\navailability = 0.03")
    one, losses = study.frame("yield").iloc[0], study.manifest()["config"]["losses"]
    assert one.net_aep_gwh == approx(0.97 * one.gross_aep_gwh)
    assert np.prod([1 - share for share in losses.values()]) == approx(0.97)


@pytest.mark.parametrize(
    ("losses", "warns"),
    [("", False), ("availability = 0.03", True), ("availability = 0.03\nwake = 0.1", False)],
)
@pytest.mark.parametrize("use", ["[map]\n", zone() + SITE])
def test_a_map_or_a_cost_without_a_wake_loss_is_warned_of(study, wind, use, losses, warns):
    study.run(f"{wind}{TURBINE}{use}[losses]\n{losses}")
    assert ("no-wake-loss" in study.warnings()) == warns


# What is given, the key that is then void, and what would give it an effect in place of the first.
VOID = [
    (FARM, "[losses]\ntotal = 0.2", ""),
    (FARM, "[losses]\nwake = 0.2", ""),
    (DOUAK + "fixed_charge_rate = 0.1\n", "inflation_rate = 0.05", DOUAK),
    (DOUAK, "depth_m = 30", "[costs]\n"),
    ('[costs]\nmodel = "dea-2022"\n', "port_km = 30", "[costs]\n"),
    ("price = 2e7\n[costs]\n", "turbine_per_kw = 1400", "[costs]\n"),
    ("[costs]\n", "price_year = 2030", DOUAK),
    (FARM + 'wake = "jensen"\n', "turbulence_intensity = 0.1", FARM),
    ("hub_height_m = 150\n", "[waves]\nmin_air_gap_m = 20", ""),
    ("[waves]\nhs99_m = 5\n", "max_cell_km = 10", None),
    ("", "price = 2e7", None),
    ("[slurm]\n", "cpus = 4", None),
]


@pytest.mark.parametrize(("given", "void", "other"), VOID)
def test_a_key_without_effect_is_named(study, wind, given, void, other):
    def remarks(before):
        study.run(wind + zone() + TURBINE + before + void)
        key = "[slurm]" if "slurm" in before else void.split("\n")[-1].split()[0]
        return [note for note in study.manifest()["notes"] if f"{key}: " in note]

    assert len(remarks(given)) == 1
    assert other is None or not remarks(other)


@pytest.mark.parametrize(
    "void",
    [
        "[farm]",
        "[costs]",
        "[access]",
        "[hydrogen]",
        "[pumping]\nhead_m = 50",
        "[losses]\ntotal = 0.1",
        "[uncertainty]\nwake = 0.02",
        "[waves]\nhs99_m = 5",
        '[[turbine]]\nmodel = "V112"',
    ],
)
def test_a_section_that_a_map_of_the_atlas_cannot_use_is_named(study, void):
    write_tif(study / "atlas.tif", np.full((SIZE, SIZE), 9, "f4"))
    write_tif(study / "bed.tif", elevation())
    config = section("atlas", "atlas.tif") + section("bathymetry", "bed.tif") + "[map]\n"
    heading = void.split("\n")[0]
    study.run(config + void)
    assert any(note.startswith(heading) for note in study.manifest()["notes"])


@pytest.mark.parametrize(
    ("costs", "warns"),
    [
        (SITE + 'currency = "EUR"', True),
        (SITE + 'currency = "EUR"\nturbine_per_kw = 1400', True),
        (SITE + 'currency = "US$"', False),
        (SITE + 'model = "dea-2022"\ncurrency = "USD"', True),
        (SITE + 'model = "dea-2022"\n[hydrogen]', True),
        (SITE + 'model = "dea-2022"\n[hydrogen]\ncapex_per_kw = 900', False),
        (DOUAK + 'currency = "DZD"', False),
    ],
)
def test_default_prices_under_another_currencys_label_are_warned_of(study, wind, costs, warns):
    study.run(wind + zone() + TURBINE + costs)
    assert ("cost-currency" in study.warnings()) == warns


def test_a_layer_that_a_table_of_positions_cannot_take_is_warned_of(study, wind):
    (study / "farm.csv").write_text("lon,lat\n-3.3,51.5\n-3.31,51.5\n")
    farm = '[[neighbour]]\nlayout = "farm.csv"\nturbine = "V90"\nlayer = "turbines"\n'
    study.run(wind + zone() + TURBINE + farm)
    assert "layer" in study.warned("ignored-layout-key")
