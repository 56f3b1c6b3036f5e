"""The designs that Coppitters (2021) tabulates, analysed under its uncertain inputs."""

from typing import Any

from _examples import Row, Study, heading, row


def analyse(example: str, values: Row, bounds: str = "") -> Row:
    study = Study.of(example).uq(f'method="sparse-pce" order="2" samples="1024" {bounds}')
    return study.at(**values).statistics()


def beside(ours: float, thesis: float) -> str:
    gap = ours / thesis - 1
    digits = len(str(thesis).partition(".")[2])
    cell = f"{ours:.{digits}f} / {thesis}"
    return f"**{cell}**" if abs(gap) > 0.1 else cell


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
        ours = Study.of(study).at(**stack(site, cells, strings, kelvin)).nominal()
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
        example = "study-fixed-market" if market == "fixed" else "study"
        ours = analyse(f"community/{example}.xml", values | {"dwellings": count})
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


def heat_pump(title: str, bounds: str) -> None:
    names = ["pv_kw", "battery_kwh", "heat_pump_kw", "store_litres"]
    heading(title, "Battery support", "Sizes", "Mean, lower", "upper", "sd, lower", "upper")
    for support, sizes, thesis in [
        ("no", (4.0, 0, 5.8, 256), (396, 807, 57.6, 88.8)),
        ("no", (5.8, 3.3, 8.3, 399), (438, 872, 47.1, 70.2)),
        ("no", (10.2, 10.0, 8.3, 397), (473, 980, 34.5, 65.1)),
        ("yes", (4.2, 0, 5.6, 266), (397, 807, 54.6, 88.8)),
        ("yes", (5.5, 7.5, 6.9, 325), (435, 870, 41.0, 70.0)),
        ("yes", (12.2, 12.8, 7.2, 352), (465, 980, 27.7, 58.7)),
    ]:
        values = dict(zip(names, sizes, strict=True)) | {"battery_support": support}
        lcox = analyse("heat-pump/study.xml", values, bounds)["lcox"]
        ours = [lcox[statistic][end] for statistic in ("mean", "sd") for end in ("lower", "upper")]
        row(support, ", ".join(map(str, sizes)), *map(beside, ours, thesis))
    for pv, battery, mean, sd in [(1.8, 0, 623, 109.8), (8.0, 7.9, 730, 106.7)]:
        values = {"pv_kw": pv, "battery_kwh": battery}
        lcox = analyse("heat-pump/study-boiler.xml", values, bounds)["lcox"]
        upper = beside(lcox["mean"]["upper"], mean), beside(lcox["sd"]["upper"], sd)
        row("gas boiler", f"{pv}, {battery}", "", upper[0], "", upper[1])


def show_tables() -> None:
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
    heat_pump("Table 4.4, over 1,000 outer samples", 'outer-samples="1000"')
    heat_pump("Table 4.4, with the extremes of all ranges", "")
