"""Ties, the shares of first place and the sensitivity, against scipy and separate runs."""

import html
import re

import numpy as np
import pytest
from maps import SIZE, section, write_tif, zone
from scipy import integrate, stats

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\n'
COSTS = "[costs]\ndepth_m = 30\ngrid_km = 50\nport_km = 50\nhs_mean_m = 1.5\n"
SIGMAS = ["speed", "interannual", "wake", "availability", "electrical", "turbine", "environmental"]


def with_atlas(study, wind, speeds_ms, more=""):
    """A zone in each of some bands of the atlas, from north to south, each on its own cell."""
    rows = np.minimum(np.indices((SIZE, SIZE))[0] // 50, len(speeds_ms) - 1)
    write_tif(study / "atlas.tif", np.array(speeds_ms, "float32")[rows])
    zones = [zone(-3.5, 51.9 - 0.25 * band, "ABCD"[band]) for band in range(len(speeds_ms))]
    return wind + section("atlas", "atlas.tif") + "".join(zones) + TURBINE + more


def errors(**given):
    """An [uncertainty] with no errors but the given ones."""
    keys = dict.fromkeys([*SIGMAS, "capex", "opex"], 0) | given
    return "[uncertainty]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def first_page(study):
    page = (study / "results/report.html").read_text()
    page = page[page.index("<header") : page.index("</header>")]
    return " ".join(html.unescape(re.sub("<[^>]+>", "", page)).split())


@pytest.mark.parametrize(
    "more", ["", "[farm]\n", COSTS, "[finance]\nprice_per_mwh = 200\n" + COSTS]
)
def test_equal_sites_on_one_cell_are_tied(study, wind, more):
    basis = 'rank_by = "irr"\n' if "finance" in more else ""
    done = study.run(basis + wind + zone(-3.5, 51.5, "A") + zone(-3.45, 51.5, "B") + TURBINE + more)
    zones = study.frame("zones").set_index("zone")
    assert dict(zones.tied_with) == {"A": "B", "B": "A"}
    assert list(zones.first_share) == pytest.approx([0.5, 0.5], abs=0.01)
    assert list(zones.tied_with_first) == [False, True]
    first, second = zones.index
    for said in (" ".join(done.stdout.split()), first_page(study)):
        assert f"{first} is tied with {second}" in said and "choose on other grounds" in said
    assert "Best zone" not in first_page(study)


def test_first_shares_match_the_closed_form(study, wind):
    sigma = 0.04
    study.run(with_atlas(study, wind, [9.0, 8.8, 8.6, 7.5], errors(wake=sigma, energy_shared=0)))
    zones = study.frame("zones")
    normals = [stats.norm(mean, mean * sigma) for mean in zones.farm_net_cf]
    for own, share in zip(normals, zones.first_share, strict=True):

        def density(x, own=own):
            return own.pdf(x) * np.prod([other.cdf(x) for other in normals if other is not own])

        assert share == pytest.approx(integrate.quad(density, *own.interval(1 - 1e-9))[0], abs=0.01)
    for other, share in zip(normals[1:], zones.behind_first_share[1:], strict=True):
        lead = (normals[0].mean() - other.mean()) / np.hypot(normals[0].std(), other.std())
        assert share == pytest.approx(stats.norm.cdf(lead), abs=0.01)
    assert list(zones.tied_with.fillna("")) == ["B;C", "A;C", "A;B", ""]


def test_what_all_share_changes_no_rank(study, wind):
    config = with_atlas(study, wind, [9.0, 8.98, 8.96], COSTS)
    study.run(config + errors(wake=0.1, energy_shared=1))
    zones = study.frame("zones")
    assert list(zones.first_share) == [1, 0, 0] and zones.tied_with.isna().all()
    at_p90 = zones.lcoe_per_mwh * zones.farm_p50_gwh / zones.farm_p90_gwh
    assert list(zones.lcoe_high_per_mwh) == pytest.approx(list(at_p90), rel=0.005)
    assert "Best zone: A" in first_page(study) and "A is clear of the others" in first_page(study)

    study.run(config)
    before = study.frame("zones")
    study.run(f'{config}currency = "EUR"\nprice_factor_to_currency = 0.8\n')
    after = study.frame("zones")
    assert list(after.first_share) == pytest.approx(list(before.first_share), abs=1e-4)
    assert after.tied_with.equals(before.tied_with) and "cost-currency" not in study.warnings()


def test_the_draws_repeat_and_do_not_depend_on_other_zones(study, wind):
    config = with_atlas(study, wind, [9.0, 8.8, 8.0], COSTS)
    study.run(config)
    tables = ("zones", "sensitivity", "rank_errors")
    before = [(study / f"results/{name}.csv").read_bytes() for name in tables]
    assert study.offing("run", "study.toml", "--threads=1").returncode == 0
    assert [(study / f"results/{name}.csv").read_bytes() for name in tables] == before
    share = study.frame("zones").behind_first_share[1]
    study.run(with_atlas(study, wind, [9.0, 8.8], COSTS))
    assert study.frame("zones").behind_first_share[1] == share


def test_the_lead_that_would_be_clear_is_about_so(study, wind):
    study.run(with_atlas(study, wind, [9.0, 8.5], "[farm]\n" + COSTS))
    zones, sigma = study.frame("zones"), np.linalg.norm(study.frame("rank_errors").lead_sigma)
    ahead = stats.norm.cdf(zones.lcoe_per_mwh.diff()[1] / sigma)
    assert zones.behind_first_share[1] == pytest.approx(ahead, abs=0.015)
    assert f"about {stats.norm.ppf(0.9) * sigma:.1f} would be clear" in first_page(study)
    assert "Measuring the wind at both sites would do most" in first_page(study)


@pytest.mark.parametrize("price", [28, 120])
def test_the_draws_of_an_irr_order_equal_plants_as_their_yields_do(study, wind, price):
    more = f"{COSTS}[finance]\nprice_per_mwh = {price}\n{errors(wake=0.04, energy_shared=0)}"
    config, shares = with_atlas(study, wind, [9.0, 8.8, 8.6], more), []
    for basis in ("irr", "npv", "farm_net_cf"):
        study.run(f'rank_by = "{basis}"\n{config}')
        shares.append(list(study.frame("zones").first_share))
    assert shares[0] == pytest.approx(shares[2], abs=0.002) == shares[1]


def test_the_atlas_alone_ties_zones_by_its_own_error(study, wind):
    study.run(with_atlas(study, wind, [9.0, 8.9, 7.0]).removeprefix(wind).replace(TURBINE, ""))
    zones = study.frame("zones")
    ahead = stats.norm.cdf(0.1 / (0.06 * np.hypot(9.0, 8.9) * 0.5**0.5))
    assert zones.behind_first_share[1] == pytest.approx(ahead, abs=0.01)
    assert list(zones.tied_with.fillna("")) == ["B", "A", ""]


@pytest.mark.parametrize("farm", ["", "[farm]\n"])
def test_each_swing_is_what_a_run_gives(study, wind, farm):
    config = with_atlas(study, wind, [8.0], farm + COSTS)
    study.run(config)
    swings = study.frame("sensitivity").set_index("input")
    widths = (swings.lcoe_high_per_mwh - swings.lcoe_low_per_mwh).abs()
    assert widths.is_monotonic_decreasing and len(swings) == 6
    ratios = swings.low / swings.base
    assert ratios["capex"] == pytest.approx(stats.norm(1, 0.15).ppf(0.1))
    for name, key in {
        "discount_rate": f"discount_rate = {swings.low['discount_rate']}",
        "lifetime_years": "lifetime_years = 20",
        "capex": f"fixed_factor = {1.67 * ratios['capex']}",
        "opex": f"operation_factor = {1.25 * ratios['opex']}",
    }.items():
        study.run(f"{config}{key}\n")
        assert study.frame("zones").lcoe_per_mwh[0] == pytest.approx(swings.lcoe_low_per_mwh[name])
    study.run(with_atlas(study, wind, [8.0 * ratios["wind_speed"]], farm + COSTS))
    slower = study.frame("zones").lcoe_per_mwh[0]
    assert slower == pytest.approx(swings.lcoe_low_per_mwh["wind_speed"], rel=0.02)
