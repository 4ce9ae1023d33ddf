"""Cash flows against reference cases and identities, and hourly prices against pandas."""

import re

import numpy as np
import pandas as pd
import pytest
from maps import zone
from plants import TURBINE, ZONE, coast

SITE = "[costs]\ndepth_m = 30\ngrid_km = 50\nport_km = 50\nhs_mean_m = 1.5\n"
IN_EUROS = SITE + 'currency = "EUR"\nprice_factor_to_currency = 0.9\n'
DEBT = "tax_rate = 0.25\ndepreciation_years = 15\ndebt_share = 0.7\ndebt_rate = 0.05\n"
HOURS = pd.date_range("2019-12-31 23:00", "2020-12-31 22:00", freq="h", tz="UTC")
# They differ in each hour, so that a clock that is an hour out cannot pass.
PRICES = pd.Series(np.random.default_rng(1).normal(50, 40, HOURS.size).round(2), HOURS)


@pytest.mark.parametrize(
    ("case", "terms"),
    [
        ("no_debt_no_tax", ""),
        ("annuity_tax_refunded", DEBT + 'tax_losses = "refunded"'),
        ("annuity_losses_carried", DEBT),
    ],
)
def test_the_reference_cases(study, wind, reference, case, terms):
    """Prices are chosen so that one turbine has a hundredth of the case's money."""
    study.run(wind + zone() + TURBINE)
    mwh = study.frame("zones").net_aep_gwh[0] * 1000
    nothing = "".join(f"fixed_{part}_per_kw = 0\n" for part in ("foundation", "array", "export"))
    costs = f"{SITE}{nothing}fixed_factor = 1\noperation_factor = 1\n"
    costs += f"fixed_opex_per_kw_year = {0.8e6 / 15000}\n"
    finance = f"[finance]\nprice_per_mwh = {4e6 / mwh}\ninflation = 0.02\n"
    finance += f"discount_rate = 0.08\ntarget_irr = 0.1\n{terms}"
    study.run(f"{wind}{zone()}{TURBINE}price = 35e6\n{costs}{finance}")
    own = study.frame("finance").iloc[0]
    theirs = pd.read_csv(reference / "plant/finance_results.csv").set_index("case").loc[case]
    assert own.npv / 1e4 == pytest.approx(theirs.equity_npv_at_8pct_m, abs=0.01)
    assert own.irr * 100 == pytest.approx(theirs.equity_irr_pct, abs=0.001)
    assert own.strike_per_mwh * mwh / 4e4 == pytest.approx(
        theirs.flat_price_for_10pct_irr, abs=1e-3
    )
    assert np.nan_to_num(own.min_dscr) == pytest.approx(theirs.min_dscr, abs=1e-4)
    flows = pd.read_csv(reference / "plant/finance_cashflows.csv")[f"{case}_m"]
    assert list(study.frame("cashflow").equity_flow / 1e4) == pytest.approx(list(flows), abs=0.01)


@pytest.mark.parametrize("model", ["nrel-2023", "dea-2022", "components", "douak-2015"])
def test_the_cost_of_energy_as_a_price_returns_the_discount_rate(study, wind, model):
    config = f"{wind}{coast(study)}{ZONE}{TURBINE}price = 2e7\n[farm]\nturbines = 8\n"
    config += f'{SITE}model = "{model}"\ndiscount_rate = 0.06\nlifetime_years = 22\n'
    config += "inflation_rate = 0\n" * (model == "douak-2015")
    study.run(config)
    lcoe = study.frame("zones").lcoe_per_mwh[0]
    study.run(f"{config}[finance]\nprice_per_mwh = {lcoe}\n")
    own = study.frame("zones").iloc[0]
    assert own.irr == pytest.approx(0.06, abs=1e-7) and own.strike_per_mwh == pytest.approx(lcoe)
    assert abs(own.npv) < 1e-7 * study.frame("finance").capex[0]


@pytest.mark.parametrize("model", ["nrel-2023", "dea-2022", "components"])
def test_a_price_factor_converts_every_default(study, wind, model):
    config = f'{wind}{coast(study)}{ZONE}{TURBINE}[farm]\nturbines = 30\n{SITE}model = "{model}"\n'
    study.run(config)
    before = study.frame("capex").cost
    study.run(f'{config}currency = "DKK"\nprice_year = 2026\nprice_factor_to_currency = 7.5\n')
    assert list(study.frame("capex").cost) == pytest.approx(list(before * 7.5), rel=1e-7)
    assert "cost-currency" not in study.warnings() and "only a label" not in study.notes()


@pytest.mark.parametrize(
    ("model", "section", "key"),
    [("nrel-2023", "", "fixed_foundation_per_kw"), ("components", "[cables]", "array_per_m")],
)
def test_an_empty_list_of_prices_is_the_default(study, wind, model, section, key):
    config = f'{wind}{coast(study)}{ZONE}{TURBINE}[farm]\nturbines = 30\n{SITE}model = "{model}"\n'
    config, empty = config + 'currency = "DKK"\n', f"{section}\n{key} = []\n"
    study.run(f"{config}price_factor_to_currency = 7.5\n")
    converted = list(study.frame("capex").cost)
    study.run(f"{config}price_factor_to_currency = 7.5\n{empty}")
    assert list(study.frame("capex").cost) == converted
    study.run(config + empty)
    assert key in study.warned("cost-currency")


def test_what_the_cash_flow_counts_leaves_the_capital(study, wind):
    config = f'{wind}{coast(study)}{ZONE}{TURBINE}{SITE}model = "components"\n[finance]\n'
    study.run(
        f"{config}price_per_mwh = 150\nconstruction_years = 3\ndecommissioning_per_kw = 200\n"
    )
    parts, years = study.frame("capex").set_index("part").cost, study.frame("cashflow")
    capital = parts.drop(["construction_financing", "decommissioning"]).sum()
    assert list(years.capex[:4]) == pytest.approx(list(capital * np.array([1, 2, 2, 1]) / 6))
    assert years.capex.iloc[-1] == 200e3 * study.frame("zones").capacity_mw[0]
    assert list(years.revenue > 0) == [False] * 4 + [True] * 25
    irr = study.frame("finance").irr[0]
    assert abs(np.polynomial.polynomial.polyval(1 / (1 + irr), years.equity_flow)) < 1e-6 * capital


def test_an_irr_that_does_not_exist_is_empty_with_its_reason(study, wind):
    study.run(f'rank_by = "irr"\n{wind}{zone()}{TURBINE}{SITE}[finance]\nprice_per_mwh = 1\n')
    [row] = study.table("finance")
    assert (row["irr"], row["payback_years"]) == ("", "") and float(row["npv"]) < 0
    assert row["no_irr_reason"] == "no year brings the owners any money"
    assert row["no_irr_reason"] in study.notes() and "so lcoe ranks" in study.warned("unranked")


def old_export(prices, clock="CET/CEST", place="Europe/Berlin"):
    """As ENTSO-E wrote it until 2024, with an empty row for the hour that spring skips."""
    local = prices.index.tz_convert(place).tz_localize(None)
    skipped = pd.date_range(local[0], local[-1], freq="h").difference(local)
    rows = pd.concat([pd.Series(prices.to_numpy(), local), pd.Series("", skipped)])
    lines = [f'"MTU ({clock})","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"']
    for start, price in rows.sort_index(kind="stable").items():
        end = start + pd.Timedelta(hours=1)
        lines.append(f'"{start:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M}","{price}","EUR"')
    return "\r\n".join(lines) + "\r\n"


def new_export(prices):
    """As it does since: by the quarter, with two auctions, and the clock named where it changes."""

    def stamp(time):
        is_near = (time - pd.Timedelta(hours=1)).dst() != (time + pd.Timedelta(hours=1)).dst()
        return f"{time:%d/%m/%Y %H:%M:%S}" + f" ({time.tzname()})" * is_near

    lines = [
        '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)",'
        '"Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"'
    ]
    edges = pd.date_range(prices.index[0], periods=4 * prices.size + 1, freq="15min")
    stamps = [stamp(time) for time in edges.tz_convert("Europe/Berlin")]
    for start, end, price in zip(stamps, stamps[1:], prices.repeat(4), strict=False):
        for sequence, own in ((1, price), (2, 99)):
            lines.append(
                f'"{start} - {end}","BZN|DE-LU","Sequence Sequence {sequence}","{own}","",""'
            )
    return "\n".join(lines) + "\n"


def with_currencies(prices):
    return re.sub(r'(\d)","EUR"', r'\1 EUR",""', old_export(prices)).replace("[EUR", "[Currency")


def in_one_column(prices):
    """As a spreadsheet that expects semicolons saves it."""
    lines = (
        line.replace('"', "", 2).replace('"', '""') for line in old_export(prices).splitlines()
    )
    return "".join(f'"{line}"\r\n' for line in lines)


def plain(prices):
    return prices.rename("price").tz_convert("America/New_York").to_csv(index_label="time")


def by_the_hour(study, wind, text, more="", costs=IN_EUROS):
    (study / "prices.csv").write_text(text)
    finance = f'[finance]\nprices = "prices.csv"\n{more}\n'
    return f"{wind}{zone()}{TURBINE}[export]\nhourly = true\n{costs}{finance}"


def power_and_price(study):
    hours = pd.read_csv(study / "results/hourly/A.csv", index_col="time", parse_dates=True)
    return hours["power_IEA-15-240_kw"].align(PRICES, join="inner")


@pytest.mark.parametrize(
    ("export", "more"),
    [
        (old_export, ""),
        (lambda prices: old_export(prices, "EET/EEST", "Europe/Athens"), ""),
        (lambda prices: old_export(prices, "UTC", "UTC"), ""),
        (lambda prices: old_export(prices, "local", "America/Chicago"), 'time_zone = "US/Central"'),
        (lambda prices: old_export(prices, "CET", "Etc/GMT-1"), "utc_offset_h = 1"),
        (new_export, ""),
        (plain, ""),
        (with_currencies, ""),
        (in_one_column, ""),
    ],
)
def test_prices_meet_the_power_of_their_own_hour(study, wind, export, more):
    study.run(by_the_hour(study, wind, export(PRICES), more))
    power, price = power_and_price(study)
    own = study.frame("finance").iloc[0]
    assert own.capture_price_per_mwh == pytest.approx(np.average(price, weights=power), rel=1e-7)
    assert own.capture_rate == pytest.approx(own.capture_price_per_mwh / price.mean(), rel=1e-7)
    mwh = study.frame("zones").net_aep_gwh[0] * 1000
    assert study.frame("cashflow").revenue[1] == pytest.approx(mwh * own.capture_price_per_mwh)
    assert "in 8783 hours of 2020" in study.notes()
    assert not {"price-currency", "price-seasons", "unknown-time-zone"} & study.warnings()


def test_a_farm_can_stop_at_negative_prices_and_its_wakes_count(study, wind):
    config = by_the_hour(study, wind, old_export(PRICES), "stop_at_negative_prices = true")
    study.run(config)
    power, price = power_and_price(study)
    paid, alone = power.where(price >= 0, 0), study.frame("finance").iloc[0]
    assert alone.capture_price_per_mwh == pytest.approx(np.average(price, weights=paid), rel=1e-7)
    assert alone.sold_share == pytest.approx(paid.sum() / power.sum(), rel=1e-7)

    # Prices that fall as the wind rises. Wakes take power from moderate winds, which pay best.
    falling = (100 - power / 200).reindex(HOURS).fillna(50)
    config, captured = by_the_hour(study, wind, old_export(falling)), []
    for farm in ("", "[farm]\nturbines = 1\n", "[farm]\nturbines = 12\n"):
        study.run(config + farm)
        captured.append(study.frame("finance").capture_price_per_mwh[0])
    assert captured[1] == pytest.approx(captured[0], rel=0.003)
    assert captured[2] < 0.99 * captured[1]


def test_too_little_overlap_is_refused_and_doubts_are_named(study, wind):
    for prices in (PRICES[:4000], PRICES.shift(-3 * 8760, freq="h")):
        config = by_the_hour(study, wind, old_export(prices))
        study.refuses(config, "prices.csv", "must overlap", "the wind is of 2020")
        assert study.attempt(config, "check").returncode == 2
    study.run(by_the_hour(study, wind, old_export(PRICES[:7200]), costs=SITE))
    assert {"price-currency", "price-seasons"} <= study.warnings()
    study.refuses(by_the_hour(study, wind, "", "price_per_mwh = 9"), "cannot both be given")
    study.refuses(f"{wind}{zone()}{TURBINE}[finance]\n", "has no price_per_mwh")


def test_files_are_joined_and_a_factor_converts_them(study, wind):
    study.run(by_the_hour(study, wind, old_export(PRICES)))
    whole = study.frame("finance").capture_price_per_mwh[0]
    (study / "prices later.csv").write_text(old_export(PRICES[3000:]))
    config = by_the_hour(
        study, wind, old_export(PRICES[:5000]), "price_factor_to_currency = 1.1", SITE
    )
    study.run(config.replace("prices.csv", "prices*.csv"))
    assert study.frame("finance").capture_price_per_mwh[0] == pytest.approx(1.1 * whole)
    assert "price-currency" not in study.warnings()
    (study / "prices later.csv").write_text(old_export(PRICES[5000:]).replace("DE-LU", "NO2"))
    study.run(config.replace("prices.csv", "prices*.csv").replace("factor_to_currency", "level"))
    assert {"price-areas", "price-currency"} <= study.warnings()
    (study / "prices later.csv").write_text(old_export(PRICES[3000:] + 1))
    study.refuses(config.replace("prices.csv", "prices*.csv"), "one bidding zone")
