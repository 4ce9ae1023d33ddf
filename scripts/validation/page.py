"""The tables and the scatter plot of the comparison."""

import re
from itertools import cycle
from pathlib import Path
from statistics import fmean, median

from matplotlib.figure import Figure

from validation.farms import METHODS, WAKE_MODELS, Z_90, Method, Modelled, errors

Results = dict[Method, list[Modelled]]
TIERS = {"A": ("o", "open-sea cell"), "B": ("^", "coastal cell"), "C": ("s", "another period")}
COLOURS = dict(zip(WAKE_MODELS, ("#0072b2", "#d55e00", "#009e73"), strict=True))


def summary(results: Results) -> str:
    def inside(held: int, sigmas: list[float]) -> str:
        return f"{held} of {len(sigmas)} (±{Z_90 * median(sigmas) * 100:.0f} %)"

    def by_tier(own: list[Modelled], tier: str) -> str:
        shares = errors(own, tier)
        return f"{fmean(map(abs, shares)):.1%} ({fmean(shares):+.1%})".replace("%", " %")

    def row(method: Method, own: list[Modelled]) -> list[str]:
        given = [one for one in own if one.error is not None]
        same_period = [one for one in given if one.farm.tier != "C"]
        stated = sum(one.holds_meter(one.sigma_1yr) for one in given)
        narrower = sum(one.holds_meter(one.sigma_same_wind) for one in same_period)
        return [
            f"`{method.wake}`",
            "`atlas_ratio`" if method.by_atlas_ratio else "As it is",
            by_tier(own, "A"),
            by_tier(own, "B"),
            inside(stated, [one.sigma_1yr for one in given]),
            inside(narrower, [one.sigma_same_wind for one in same_period]),
        ]

    headings = ["Wakes", "ERA5", "Error, tier A", "Error, tier B"]
    headings += ["Inside the stated range", "Inside the narrower range"]
    return table(headings, [row(method, own) for method, own in results.items()])


def by_farm(results: Results) -> str:
    def row(own: tuple[Modelled, ...]) -> list[str]:
        farm = own[0].farm
        remarks = ["generic curve"] if farm.has_generic_curve else []
        if farm.export_limit is not None and farm.export_limit < 0.9:
            remarks.append(f"export limited to {farm.export_limit * 100:.0f} %")
        metered = "withheld" if farm.metered_cf is None else f"**{farm.metered_cf * 100:.1f}**"
        modelled = [f"{one.net_cf * 100:.1f}" for one in own]
        facts = [farm.name, farm.tier, farm.period, f"{farm.cell_km:.0f}"]
        return [
            *facts,
            metered,
            " / ".join(modelled[:3]),
            " / ".join(modelled[3:]),
            "; ".join(remarks),
        ]

    headings = ["Farm", "Tier", "Period", "km to the cell", "Metered"]
    headings += ["ERA5 as it is", "With `atlas_ratio`", "Remarks"]
    return table(
        headings, [row(own) for own in zip(*(results[own] for own in METHODS), strict=True)]
    )


def per_cent(share: float, decimals: int = 1) -> str:
    return f"{share * 100:.{decimals}f} %"


def table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]]) + "\n"


def rewrite(page: Path, blocks: dict[str, str]) -> None:
    text = page.read_text(encoding="utf-8")
    for name, block in blocks.items():
        found = re.search(rf"<!-- generated: {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if found is None:
            raise SystemExit(f"{page} has no place marked for {name}")
        text = text[: found.start(1)] + block + text[found.end(1) :]
    page.write_text(text, encoding="utf-8")


def scatter(results: Results, path: Path) -> None:
    figure = Figure(figsize=(10, 5.4), dpi=100, layout="constrained")
    for by_ratio, title in ((False, "ERA5 as it is"), (True, "With atlas_ratio")):
        axes = figure.add_subplot(1, 2, 1 + by_ratio, title=title, aspect="equal")
        axes.set(xlim=(20, 55), ylim=(20, 55))
        axes.set(xlabel="Metered net capacity factor (%)", ylabel="Modelled (%)")
        axes.fill_between([20, 55], [18, 49.5], [22, 60.5], color="#eeeeee", label="Within 10 %")
        axes.plot([20, 55], [20, 55], color="#777777", linewidth=1)
        drops = cycle((-12, -22))
        for wake, colour in COLOURS.items():
            axes.plot([], [], color=colour, linewidth=5, label=wake)
            for own in results[Method(wake, by_ratio)]:
                if own.farm.metered_cf is None:
                    continue
                at = (own.farm.metered_cf * 100, own.net_cf * 100)
                axes.plot(*at, TIERS[own.farm.tier][0], color=colour, alpha=0.8, markersize=6)
                if wake == WAKE_MODELS[0] and abs(own.error or 0) > 0.2:
                    # Names take turns, so that those of near points do not meet.
                    below = (0, next(drops))
                    axes.annotate(
                        own.farm.name, at, below, textcoords="offset points", size=8, ha="center"
                    )
        for tier, (marker, meaning) in TIERS.items():
            axes.plot([], [], marker, color="#555555", label=f"{tier}: {meaning}")
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=7, fontsize=9
    )
    figure.savefig(path, metadata={"Software": None})
