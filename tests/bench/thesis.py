"""The designs that Coppitters (2021) tabulates, analysed under its uncertain inputs.

The studies in examples/ supply those inputs. Brussels is the real year in ../shared/data where that
is present, and the generated one otherwise. Prints the tables of docs/models-validation.md.
"""

import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared/data"
FIXED_MARKET = {
    "pv_capex": 605,
    "electrolyser_capex": 1750,
    "tank_capex": 12.4,
    "fuel_cell_capex": 1950,
    "battery_capex": 228,
    "dcdc_capex": 150,
    "dcac_capex": 430.5,
    "discount_rate": 0.06,
}


def analyse(example: str, values: dict[str, Any], command: str = "run") -> Any:
    """The statistics of one design, or with "eval" its nominal outputs."""
    text = (ROOT / "examples" / example).read_text()
    text = re.sub(r"<optimize.*</optimize>", "", text, flags=re.DOTALL)
    text = re.sub(r"<uq .*/>", '<uq method="sparse-pce" order="2" samples="1024"/>', text)
    if DATA.exists() and example.startswith(("community", "heat-pump")):
        files = (
            f'<file name="weather" path="{DATA}/weather/brussels.csv"/>'
            f'<file name="load" path="{DATA}/load/brussels-dwelling.csv"/>'
        )
        text = text.replace("</model>", files + "</model>")
    for name, value in values.items():
        # A design keeps its tolerance; anything else is fixed.
        text, found = re.subn(rf'(<design name="{name}".*? value=")[^"]*', rf"\g<1>{value}", text)
        if not found:
            text = re.sub(rf'<(fixed|uncertain) name="{name}".*/>', "", text)
            text = text.replace(
                "</variables>", f'<fixed name="{name}" value="{value}"/></variables>'
            )
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "study.xml").write_text(text)
        flag = "--json" if command == "eval" else "--quiet"
        ended = subprocess.run(
            [ROOT / "build/ballast", command, folder, "--no-cache", flag],
            capture_output=True,
            text=True,
        )
        if ended.returncode != 0:
            raise SystemExit(ended.stderr)
        if command == "eval":
            return json.loads(ended.stdout)
        return json.loads((Path(folder) / "results/summary.json").read_text())["outputs"]


def beside(ours: float, thesis: float) -> str:
    gap = ours / thesis - 1
    digits = len(str(thesis).partition(".")[2])
    cell = f"{ours:.{digits}f} / {thesis}"
    return f"**{cell}**" if abs(gap) > 0.1 else cell


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def row(*cells: Any) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def stack(site: str, cells: int, strings: int, kelvin: int) -> dict[str, Any]:
    return {
        "site": site,
        "cells_in_series": cells,
        "strings": strings,
        "electrolyser_temperature": kelvin,
    }


def electrolyser() -> None:
    study = "pv-electrolyser/study.xml"
    design = ("Site", "Cells × strings", "K")
    heading("Table 2.5", *design, "LCOH, EUR/kg", "Hydrogen, kg", "Coupling, %")
    for site, cells, strings, kelvin, lcoh, kg, coupling in [
        ("bern", 10, 2, 331, 10.5, 103.2, 93.5),
        ("bern", 10, 3, 353, 12.1, 121.2, 97.9),
        ("bern", 12, 30, 353, 99.9, 138.4, 98.7),
        ("san-francisco", 10, 2, 336, 7.2, 157.2, 95.8),
        ("san-francisco", 10, 3, 353, 8.5, 179.7, 98.4),
        ("san-francisco", 12, 30, 353, 69.8, 205.5, 99.3),
        ("johannesburg", 10, 2, 333, 6.3, 178.9, 88.9),
        ("johannesburg", 10, 3, 353, 6.9, 220.6, 99.1),
        ("johannesburg", 12, 30, 353, 57.0, 252.5, 98.4),
    ]:
        ours = analyse(study, stack(site, cells, strings, kelvin), "eval")
        efficiency = beside(100 * ours["coupling_efficiency"], coupling)
        figures = beside(ours["lcoh"], lcoh), beside(ours["hydrogen"], kg), efficiency
        row(site, f"{cells} × {strings}", kelvin, *figures)
    heading("Table 2.6", *design, "Hydrogen mean, kg", "sd")
    for site, cells, strings, kelvin, mean, sd in [
        ("bern", 11, 2, 331, 91.0, 1.5),
        ("bern", 12, 30, 353, 138.4, 3.4),
        ("san-francisco", 11, 2, 349, 157.0, 2.9),
        ("san-francisco", 12, 30, 353, 205.5, 5.1),
        ("johannesburg", 11, 2, 351, 194.0, 3.5),
        ("johannesburg", 12, 30, 353, 252.4, 6.1),
    ]:
        ours = analyse(study, stack(site, cells, strings, kelvin))["hydrogen"]
        row(
            site, f"{cells} × {strings}", kelvin, beside(ours["mean"], mean), beside(ours["sd"], sd)
        )


def dwellings(title: str, count: int, designs: list[tuple[Any, ...]]) -> None:
    names = ["pv_kw", "battery_kwh", "electrolyser_kw", "fuel_cell_kw", "tank_kwh"]
    heading(title, "Market", "Sizes", "LCOE mean, EUR/MWh", "sd", "SSR, %")
    for market, sizes, mean, sd, ssr in designs:
        values = dict.fromkeys(names, 0) | dict(zip(names, sizes, strict=False))
        fixed = FIXED_MARKET if market == "fixed" else {}
        ours = analyse("community/study.xml", values | fixed | {"load_scale": count})
        cost = beside(ours["lcoe"]["mean"], mean), beside(ours["lcoe"]["sd"], sd)
        row(market, ", ".join(map(str, sizes)), *cost, beside(100 * ours["ssr"]["mean"], ssr))


def station() -> None:
    names = ["hydrogen_share", "pv_kw", "wind_kw", "electrolyser_kw", "tank_kwh"]
    heading("Section 3.4", "Design", "Output", "Mean", "sd")
    for label, sizes, output, mean, sd in [
        ("diesel", (0, 0, 0, 0, 0), "lcod", 1.24, 0.11),
        ("diesel", (0, 0, 0, 0, 0), "carbon_intensity", 1.33, 0.075),
        ("robust in cost", (0.54, 2500, 6700, 2700, 62000), "lcod", 1.43, 0.07),
        ("robust in carbon", (1, 1000, 14100, 6800, 203000), "lcod", 1.76, 0.096),
        ("robust in carbon", (1, 1000, 14100, 6800, 203000), "carbon_intensity", 0.16, 0.0134),
    ]:
        ours = analyse("refuelling-station/study.xml", dict(zip(names, sizes, strict=True)))[output]
        row(label, f"`{output}`", beside(ours["mean"], mean), beside(ours["sd"], sd))


def heat_pump() -> None:
    names = ["pv_kw", "battery_kwh", "heat_pump_kw", "store_litres"]
    heading("Table 4.4", "Battery support", "Sizes", "Mean, lower", "upper", "sd, lower", "upper")
    for support, sizes, thesis in [
        ("no", (4.0, 0, 5.8, 256), (396, 807, 57.6, 88.8)),
        ("no", (5.8, 3.3, 8.3, 399), (438, 872, 47.1, 70.2)),
        ("no", (10.2, 10.0, 8.3, 397), (473, 980, 34.5, 65.1)),
        ("yes", (4.2, 0, 5.6, 266), (397, 807, 54.6, 88.8)),
        ("yes", (5.5, 7.5, 6.9, 325), (435, 870, 41.0, 70.0)),
        ("yes", (12.2, 12.8, 7.2, 352), (465, 980, 27.7, 58.7)),
    ]:
        values = dict(zip(names, sizes, strict=True)) | {"battery_support": support}
        lcox = analyse("heat-pump/study.xml", values)["lcox"]
        ours = [lcox[statistic][end] for statistic in ("mean", "sd") for end in ("lower", "upper")]
        row(support, ", ".join(map(str, sizes)), *map(beside, ours, thesis))
    for pv, battery, mean, sd in [(1.8, 0, 623, 109.8), (8.0, 7.9, 730, 106.7)]:
        lcox = analyse("heat-pump/study-boiler.xml", {"pv_kw": pv, "battery_kwh": battery})["lcox"]
        upper = beside(lcox["mean"]["upper"], mean), beside(lcox["sd"]["upper"], sd)
        row("gas boiler", f"{pv}, {battery}", "", upper[0], "", upper[1])


if __name__ == "__main__":
    print("Each cell is Ballast / the thesis; gaps above 10% are bold.")
    electrolyser()
    dwellings(
        "Table 3.2",
        1,
        [
            ("variable", (2.7,), 269, 55.9, 30),
            ("variable", (5.1, 1.0), 280, 48.5, 36),
            ("variable", (5.2, 6.9), 350, 42.7, 54),
            ("fixed", (2.7,), 269, 55.1, 30),
            ("fixed", (6.9, 1.1), 293, 42.6, 39),
            ("fixed", (9.1, 5.8), 367, 35.4, 57),
        ],
    )
    dwellings(
        "Table 3.3",
        2500,
        [
            ("variable", (6900,), 269, 55.6, 30),
            ("variable", (11600, 6100), 300, 46.4, 41),
            ("variable", (16300, 7100, 1700, 500, 16700), 363, 41.9, 54),
            ("fixed", (6500,), 269, 55.3, 29),
            ("fixed", (15000, 6900), 312, 40.5, 45),
            ("fixed", (21200, 8400, 2300, 500, 16700), 404, 32.5, 59),
        ],
    )
    station()
    heat_pump()
