"""The conclusions of Lujano-Rojas et al. (2024) and of Shim (2023)."""

import math
import tempfile
from pathlib import Path

from _examples import DATA, Row, Study
from _findings import Findings, change

# Shim's tables 3.4 and 3.7: each group's mean irradiance (W/m²) and wind speed (m/s), and their
# shifts in percent. Last is a seasonal swing of the sun, which is our estimate.
GROUPS = {
    1: (156.23, 4.89, 2.13, -4.21, 0.3),
    2: (214.61, 4.09, 1.20, -3.38, 0.05),
    3: (213.25, 5.41, 1.49, -3.44, 0.35),
    4: (136.44, 6.25, 2.08, 3.98, 0.85),
    5: (224.19, 4.75, 1.10, -4.27, 0.45),
    6: (177.50, 6.88, -1.86, -3.91, 0.55),
    7: (188.77, 4.62, -1.83, -3.71, 0.4),
    8: (195.96, 5.51, 1.38, -4.55, 0.6),
    9: (167.25, 3.54, 1.71, 4.62, 0.65),
}
SPLITS = ["electrolyser_split", "fuel_cell_split", "battery_split", "tank_split"]
STACKS = {"single": 1, "large-small": 2, "halves": 2, "half-quarters": 3, "quarters": 4}


def parts(design: Row) -> str:
    return (
        f"{design['panels']:.0f} × {design['panel'].split(' ', 1)[1]}, "
        f"{design['turbines']:.0f} turbines, "
        f"{design['battery_strings']:.0f} × {design['battery'].split(' ', 1)[1]}"
    )


def off_grid(findings: Findings) -> None:
    typical_study = Study.of("off-grid/study.xml").search(
        'method="ga" population="50" generations="60"'
    )
    stochastic_study = Study.of("off-grid/stochastic.xml")
    typical, stochastic = typical_study.run().front[0], stochastic_study.run().front[0]
    poplar = Study.of("off-grid/stochastic-poplar.xml").run().front[0]
    findings.conclude(
        "Lujano-Rojas",
        "The best design needs no generator",
        "none",
        f"{typical['generator']} for the typical year, {stochastic['generator']} for scenarios",
        typical["generator"] == stochastic["generator"] == "none",
    )
    findings.conclude(
        "Lujano-Rojas",
        "The genetic and the poplar algorithm find the same design",
        "36,101 EUR",
        f"{stochastic['npc_mean']:,.0f} and {poplar['npc_mean']:,.0f}",
        abs(poplar["npc_mean"] / stochastic["npc_mean"] - 1) < 1e-3,
    )
    findings.conclude(
        "Lujano-Rojas",
        "It has a wind turbine",
        "6 × 555 W, 1 turbine, 1 × 600 Ah",
        parts(stochastic),
        stochastic["turbines"] > 0,
    )
    findings.conclude(
        "Lujano-Rojas",
        "Uncertainty makes it much more expensive",
        "+35%",
        change(stochastic["npc_mean"], typical["npc"]),
        stochastic["npc_mean"] > 1.1 * typical["npc"],
    )
    windy = typical_study.at(wind_scale=2).run().front[0]
    with_turbine = typical_study.sub('(name="turbines" type="integer") min="0"', r'\1 min="1"')
    findings.experiment(
        "The wind is twice as fast; or the design must have a turbine",
        f"{windy['turbines']:.0f} turbines; or {with_turbine.run().front[0]['npc']:,.0f} EUR "
        f"against {typical['npc']:,.0f}",
    )
    for full in (0.99, 0.999, 0.9999):
        one, three = typical_study.at(full_soc=full), stochastic_study.at(full_soc=full)
        theirs, scenarios = one.nominal(), three.statistics()
        best = [one.run().front[0], three.run().front[0]] if full > 0.99 else [typical, stochastic]
        findings.experiment(
            f"A bank counts as full at {full}",
            f"the paper's two designs cost {theirs['npc']:,.0f} and "
            f"{scenarios['npc']['mean']:,.0f}, and their banks last "
            f"{theirs['battery_life']:.1f} and "
            f"{scenarios['battery_life']['mean']:.1f} years; ours cost {best[0]['npc']:,.0f} and "
            f"{best[1]['npc_mean']:,.0f} ({change(best[1]['npc_mean'], best[0]['npc'])}), with "
            f"{best[0]['turbines']:.0f} and {best[1]['turbines']:.0f} turbines",
        )


def group_weather(file: Path, sun: float, wind: float, swing: float) -> Path:
    lines = [
        f"Latitude: {10 + 50 * swing}",
        "month,irradiation (kWh/m2/day),temperature (C),wind speed (m/s)",
    ]
    for month in range(1, 13):
        summer = -math.cos(2 * math.pi * (month - 0.3) / 12)
        lines.append(
            f"{month},{0.024 * sun * (1 + swing * summer)},15,{wind * (1 - 0.15 * summer)}"
        )
    file.write_text("\n".join(lines) + "\n")
    return file


def sizing(findings: Findings) -> None:
    sized, shifted = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        for group, (sun, wind, more_sun, more_wind, swing) in GROUPS.items():
            weather = group_weather(Path(folder) / "group.csv", sun, wind, swing)
            # The thesis uses its wind speeds as they are.
            study = Study.of("microgrid/study.xml").files({"weather": weather}).at(hub_height=10)
            study = study.sub("<uq[^>]*/>", "")
            sized[group] = study.at(irradiance_scale=1, wind_scale=1).nominal()
            shifted[group] = study.at(
                irradiance_scale=1 + more_sun / 100, wind_scale=1 + more_wind / 100
            ).nominal()
    windy = [group for group, size in sized.items() if size["wind_kw"] > size["pv_kw"]]
    findings.conclude(
        "Shim §3.3.2",
        "Wind leads only in the windiest climates",
        "groups 4, 6 and 8",
        f"groups {', '.join(map(str, windy))}",
        bool(windy) and set(windy) <= {4, 6, 8},
    )
    arrays = [sized[group]["pv_kw"] for group in (5, 7, 1)]
    findings.conclude(
        "Shim §3.3.2",
        "With like wind, less sun needs more PV",
        "groups 5, 7, 1 in that order",
        f"{', '.join(f'{kw:.0f}' for kw in arrays)} kW",
        arrays == sorted(arrays),
    )
    moves = {g: abs(shifted[g]["annual_cost"] / sized[g]["annual_cost"] - 1) for g in GROUPS}
    others = max(move for group, move in moves.items() if group not in (4, 6))
    findings.conclude(
        "Shim §3.3.3",
        "A shift of climate moves the cost most in groups 4 and 6",
        "a figure only",
        f"{moves[4]:.1%} and {moves[6]:.1%}; elsewhere at most {others:.1%}",
        min(moves[4], moves[6]) > others,
    )


def stacks(findings: Findings) -> None:
    study = Study.of("multi-stack/climates.xml").uq('method="monte-carlo" samples="10"')
    study = study.sub(
        "</model>", '<output name="annual_cost"/><output name="always_on_cost"/></model>'
    )
    study = study.search('method="ga" population="16" generations="8" nominal="false"')
    searches = []
    for site in ("brussels", "madrid"):
        real = {"weather": DATA / f"weather/{site}.csv"} if DATA.exists() else {}
        searches.append(study.at(site=site).files(real).run())
    best = [search.front[0] for search in searches]
    savings = [design["operating_saving_mean"] for design in best]
    findings.conclude(
        "Shim §4.3.1",
        "Scheduling saves most of the operating cost, in a cloudy and a sunny climate",
        "over 80%",
        " and ".join(f"{saving:.0%}" for saving in savings),
        min(savings) > 0.8,
    )
    totals = [
        1 - design["annual_cost_mean"] / search.reference()["always_on_cost_mean"]
        for design, search in zip(best, searches, strict=True)
    ]
    findings.conclude(
        "Shim §4.3.1",
        "It saves as much of the total cost of single units",
        "almost 90%, and over 80%",
        " and ".join(f"{saving:.0%}" for saving in totals),
        min(totals) > 0.8,
    )
    counts = [sum(STACKS[design[split]] for split in SPLITS) for design in best]
    findings.conclude(
        "Shim §4.3.1",
        "The cloudy climate wants fewer stacks",
        "12 against 14",
        f"{counts[0]} against {counts[1]}",
        counts[0] < counts[1],
    )
    single = searches[1].reference()
    idle = single["annual_cost_mean"] - single["operating_cost_mean"]
    findings.experiment(
        "Single units that are never on",
        f"still cost {idle / single['always_on_cost_mean']:.0%} of what they cost always on",
    )
