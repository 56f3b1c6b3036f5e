"""The conclusions of Coppitters (2021), from searches like the thesis's."""

from _examples import DATA, Results, Row, Study
from _findings import Findings, change

SIZES = ["pv_kw", "battery_kwh", "electrolyser_kw", "fuel_cell_kw", "tank_kwh"]
# The thesis's upper bounds, for each dwelling.
LARGEST = [15, 15, 10, 10, 1000]
# Its most robust community, in table 3.3.
HYDROGEN_DESIGN = [16300, 7100, 1700, 500, 16700]
HEAT_SIZES = ["pv_kw", "battery_kwh", "heat_pump_kw", "store_litres"]
MEAN, SD = "lcox_mean-upper", "lcox_sd-upper"
# Tables 3.2 and 3.3, without hydrogen: market, dwellings, PV, battery, self-sufficiency in percent.
SELF_SUFFICIENCY = [
    ("", 1, 2.7, 0, 30),
    ("", 1, 5.1, 1.0, 36),
    ("", 1, 5.2, 6.9, 54),
    ("-fixed-market", 1, 6.9, 1.1, 39),
    ("-fixed-market", 1, 9.1, 5.8, 57),
    ("", 2500, 6900, 0, 30),
    ("", 2500, 11600, 6100, 41),
    ("-fixed-market", 2500, 6500, 0, 29),
    ("-fixed-market", 2500, 15000, 6900, 45),
]


def spread(design: Row, output: str, digits: int = 0) -> str:
    return f"{design[output + '_mean']:.0f} ± {design[output + '_sd']:.{digits}f}"


def electrolyser(findings: Findings) -> None:
    study = Study.of("pv-electrolyser/study.xml").search('population="40" generations="25"')
    study = study.sub(r"<maximize[^>]*>", '<minimize output="lcoh" stat="sd"/>')
    fronts = {site: study.at(site=site).run() for site in ("johannesburg", "san-francisco", "bern")}
    best = [front.lowest("lcoh_mean") for front in fronts.values()]
    means, sds = ([design[f"lcoh_{name}"] for design in best] for name in ("mean", "sd"))
    findings.conclude(
        "§2.4",
        "Hydrogen is cheapest and steadiest in Johannesburg, then San Francisco, then Bern",
        "6.3, 7.2, 10.5 EUR/kg; sd 0.74, 0.84, 1.26",
        f"{', '.join(f'{x:.1f}' for x in means)}; sd {', '.join(f'{x:.2f}' for x in sds)}",
        means == sorted(means) and sds == sorted(sds),
    )
    stacks = [f"{design['cells_in_series']:.0f} × {design['strings']:.0f}" for design in best]
    findings.conclude(
        "§2.4",
        "The cheapest stack is small: two strings",
        "10 × 2 cells at each site",
        ", ".join(stacks),
        all(design["strings"] == 2 for design in best),
    )
    theirs = study.at(site="bern", cells_in_series=10, strings=2, electrolyser_temperature=331)
    findings.experiment(
        "The thesis's stack in Bern",
        f"{theirs.statistics()['lcoh']['mean']:.2f} EUR/kg, against {means[2]:.2f} for ours",
    )


def grid_connected(dwellings: int, market: str = "") -> Study:
    study = Study.of(f"community/study{market}.xml").at(dwellings=dwellings)
    for name, most in zip(SIZES, LARGEST, strict=True):
        study = study.declare(
            name, f'<design name="{name}" min="0" max="{most * dwellings}" value="0"/>'
        )
    return study.uq('method="monte-carlo" samples="512"')


def most_robust(study: Study, dwellings: int, hydrogen: bool) -> Row:
    """With hydrogen, or without. Its three parts are of no use singly, so a search that may leave
    them out rarely finds them."""
    for name, theirs in zip(SIZES[2:], HYDROGEN_DESIGN[2:], strict=True):
        size = theirs * dwellings / 2500
        bounds = f'<design name="{name}" min="{size / 4}" max="{2 * size}" value="{size}"/>'
        study = study.declare(name, bounds if hydrogen else f'<fixed name="{name}" value="0"/>')
    study = study.sub('<minimize output="lcoe" stat="mean"/>', "").sub("<reference[^>]*>", "")
    generations = 50 if hydrogen else 20
    search = study.search(f'population="20" generations="{generations}" nominal="false"')
    best = search.run().front[0]
    # The designs differ by less than the error of the search's sample.
    study = study.at(**{name: best[name] for name in SIZES if name in best})
    found = study.uq('method="monte-carlo" samples="32768"').statistics()
    return best | {
        f"{name}_{k}": found[name][k] for name in ("lcoe", "ssr") for k in ("mean", "sd")
    }


def sizes_of(design: Row, dwellings: int) -> str:
    return f"{design['pv_kw'] / dwellings:.1f} kW, {design['battery_kwh'] / dwellings:.1f} kWh"


def hydrogen_experiments(findings: Findings, dwelling: Row) -> None:
    """What keeps hydrogen out of the dwelling."""
    per_kw = '<uncertain name="fuel_cell_opex" distribution="uniform" min="0.045" max="0.135"/>'
    study = grid_connected(1).at(fuel_cell_hourly_upkeep=0).declare("fuel_cell_opex", per_kw)
    findings.experiment(
        "The fuel cell's upkeep is for each kW, as in RHEIA",
        f"the dwelling's sd is {most_robust(study, 1, True)['lcoe_sd']:.2f} with hydrogen, and "
        f"{dwelling['lcoe_sd']:.2f} without",
    )
    copies = grid_connected(1).at(load_scale=2500)
    for name in SIZES[:2]:
        copies = copies.declare(name, f'<design name="{name}" min="0" max="37500" value="0"/>')
    sds = [most_robust(copies, 2500, hydrogen)["lcoe_sd"] for hydrogen in (True, False)]
    findings.experiment(
        "The community is 2,500 copies of one dwelling",
        f"its sd is {sds[0]:.2f} with hydrogen, and {sds[1]:.2f} without",
    )
    lossy = most_robust(grid_connected(1).at(converter_loss_scale=3), 1, False)
    findings.experiment(
        "Converters lose three times as much",
        f"the most robust dwelling has {sizes_of(lossy, 1)}: {spread(lossy, 'lcoe')}",
    )


def self_sufficiency_experiments(findings: Findings) -> None:
    changes: list[tuple[str, Row]] = [
        ("nothing", {}),
        ("converters that lose three times as much", {"converter_loss_scale": 3}),
        ("a battery of 80% each way", {"battery_efficiency": 0.64}),
        ("a battery outdoors", {"battery_outdoors": "yes"}),
        ("cells 30 K warmer than the air", {"pv_heating": 30}),
        ("a fifth less sun", {"irradiance_scale": 0.8}),
    ]
    if DATA.exists():
        changes.append(("RHEIA's load for Paris", {}))
    for label, inputs in changes:
        gaps = []
        for market, dwellings, pv, battery, theirs in SELF_SUFFICIENCY:
            study = grid_connected(dwellings, market).at(pv_kw=pv, battery_kwh=battery, **inputs)
            if "Paris" in label:
                study = study.files({"load": DATA / "load/paris-dwelling.csv"})
            gaps.append(100 * study.nominal()["ssr"] - theirs)
        findings.experiment(
            f"Self-sufficiency of nine designs, with {label}",
            f"{min(gaps):+.1f} to {max(gaps):+.1f} points from the thesis".replace("-", "−"),
        )


def dwelling_and_community(findings: Findings) -> None:
    dwelling = grid_connected(1).search('population="30" generations="40" nominal="false"').run()
    cheap, grid = dwelling.lowest("lcoe_mean"), dwelling.reference()
    findings.conclude(
        "§3.3",
        "PV alone is cheapest on average, and cheaper than the grid alone",
        "2.7 kW: 269 ± 56 EUR/MWh",
        f"{cheap['pv_kw']:.1f} kW: {spread(cheap, 'lcoe')}; the grid {spread(grid, 'lcoe')}",
        cheap["battery_kwh"] < 0.1 and cheap["lcoe_mean"] < grid["lcoe_mean"],
    )
    robust, with_hydrogen = (most_robust(grid_connected(1), 1, each) for each in (False, True))
    findings.conclude(
        "§3.3",
        "The most robust dwelling adds a battery, and no hydrogen",
        "5.2 kW, 6.9 kWh: 350 ± 42.7",
        f"{sizes_of(robust, 1)}: {spread(robust, 'lcoe', 1)}; "
        f"with hydrogen ± {with_hydrogen['lcoe_sd']:.1f}",
        robust["battery_kwh"] > 1 and robust["lcoe_sd"] < with_hydrogen["lcoe_sd"],
    )
    fixed = most_robust(grid_connected(1, "-fixed-market"), 1, False)
    findings.conclude(
        "§3.3",
        "In a fixed market it is larger, and more robust still",
        "9.1 kW, 5.8 kWh: 367 ± 35",
        f"{sizes_of(fixed, 1)}: {spread(fixed, 'lcoe')}",
        fixed["lcoe_sd"] < robust["lcoe_sd"] and fixed["ssr_mean"] > robust["ssr_mean"],
    )
    without, community = (most_robust(grid_connected(2500), 2500, each) for each in (False, True))
    findings.conclude(
        "§3.3",
        "The most robust community adds hydrogen",
        "363 ± 41.9",
        f"{spread(community, 'lcoe', 1)}; without it ± {without['lcoe_sd']:.1f}",
        community["lcoe_sd"] < without["lcoe_sd"],
    )
    hydrogen_experiments(findings, robust)
    self_sufficiency_experiments(findings)


def station(findings: Findings) -> None:
    study = Study.of("refuelling-station/study.xml").uq('method="monte-carlo" samples="256"')
    front = study.search('method="nsga3" population="60" generations="60" nominal="false"').run()
    cheap, steady, clean = map(front.lowest, ("lcod_mean", "lcod_sd", "carbon_intensity_mean"))
    findings.conclude(
        "§3.4",
        "Diesel is cheapest, and hydrogen from wind emits least",
        "1.24 EUR/km; 0.15 against 1.33 kg/km",
        f"{cheap['lcod_mean']:.2f}; {clean['carbon_intensity_mean']:.2f} against "
        f"{cheap['carbon_intensity_mean']:.2f}",
        cheap["hydrogen_share"] < 0.01 and clean["hydrogen_share"] > 0.99,
    )
    findings.conclude(
        "§3.4",
        "A mixed fleet has the steadiest cost",
        "54% hydrogen: sd −36%",
        f"{steady['hydrogen_share']:.0%}: sd {change(steady['lcod_sd'], cheap['lcod_sd'])}",
        0.2 < steady["hydrogen_share"] < 0.8,
    )


def heated(study: Study) -> Results:
    return study.search('population="24" generations="45" nominal="false"').run()


def heat_pump_experiments(findings: Findings, pump: Study, boiler: Study, boiler_sd: float) -> None:
    middle = pump.at(**dict(zip(HEAT_SIZES, (5.5, 7.5, 6.9, 325), strict=True)))
    net_metering = '<derived name="export_price" expr="electricity_price"/>'
    sds = [
        study.statistics()["lcox"]["sd"]["upper"]
        for study in (
            middle.at(export_price=0),
            middle,
            middle.declare("export_price", net_metering),
        )
    ]
    findings.experiment(
        "The thesis's intermediate heat pump, with exports earning nothing, the wholesale price, "
        "or the retail price",
        f"upper sd {', '.join(f'{sd:.0f}' for sd in sds)}; against the boiler "
        f"{', '.join(change(sd, boiler_sd) for sd in sds)}",
    )
    unpaid = [heated(study.at(export_price=0)).lowest(MEAN)["pv_kw"] for study in (pump, boiler)]
    findings.experiment(
        "Exports earn nothing",
        f"the cheapest designs have {unpaid[0]:.1f} kW of PV with the heat pump, and "
        f"{unpaid[1]:.1f} with the boiler",
    )
    theirs = pump.at(**dict(zip(HEAT_SIZES, (4.2, 0, 5.6, 266), strict=True)))
    costs = [study.nominal()["lcox"] for study in (theirs, theirs.at(store_litres=0))]
    findings.experiment(
        "The thesis's cheapest heat pump, with its store and without",
        f"{costs[0]:.0f} and {costs[1]:.0f} EUR/MWh",
    )
    no_heater = pump.sub("</model>", '<output name="heater_energy"/></model>').sub(
        "</optimize>", '<constraint output="heater_energy" max="1"/></optimize>'
    )
    no_heater = no_heater.at(heat_demand=15.1).sub(r"<uq[^>]*/>", "")
    no_heater = no_heater.sub(r"<minimize.*sd-upper\"/>", '<minimize output="lcox"/>')
    for name, value in (("pv_kw", 4), ("battery_kwh", 0)):
        no_heater = no_heater.declare(name, f'<fixed name="{name}" value="{value}"/>')
    best = no_heater.search('population="30" generations="40"').run().front[0]
    findings.experiment(
        "The electric heater may give no heat, at 15.1 MWh a year and with 4 kW of PV",
        f"the cheapest design has a pump of {best['heat_pump_kw']:.1f} kW and a store of "
        f"{best['store_litres']:.0f} l",
    )


def heat_pump(findings: Findings) -> None:
    pump, boiler = Study.of("heat-pump/study.xml"), Study.of("heat-pump/study-boiler.xml")
    supported, alone, gas = map(heated, (pump, pump.at(battery_support="no"), boiler))
    robust, cheap, gas_cheap = supported.lowest(SD), supported.lowest(MEAN), gas.lowest(MEAN)
    findings.conclude(
        "§4.3",
        "A heat pump is more robust than a boiler, and costs more",
        "upper sd −36% to −47%, upper mean +39% to +57%",
        f"{change(cheap[SD], gas_cheap[SD])} to {change(robust[SD], gas_cheap[SD])}, "
        f"{change(cheap[MEAN], gas_cheap[MEAN])} to {change(robust[MEAN], gas_cheap[MEAN])}",
        robust[SD] < 0.8 * gas_cheap[SD] and cheap[MEAN] > gas_cheap[MEAN],
    )
    findings.conclude(
        "§4.3",
        "No PV or battery makes the boiler much more robust",
        "upper sd −3%",
        change(gas.lowest(SD)[SD], gas_cheap[SD]),
        gas.lowest(SD)[SD] > 0.9 * gas_cheap[SD],
    )
    findings.conclude(
        "§4.3",
        "It is most robust if the battery may run the heat pump",
        "upper sd 58.7 against 65.1",
        f"{robust[SD]:.1f} against {alone.lowest(SD)[SD]:.1f}",
        robust[SD] < 0.99 * alone.lowest(SD)[SD],
    )
    findings.conclude(
        "§4.3",
        "The cheapest designs have little PV",
        "4.2 kW; 1.8 with the boiler",
        f"{cheap['pv_kw']:.1f} kW; {gas_cheap['pv_kw']:.1f}",
        cheap["pv_kw"] < 6 and gas_cheap["pv_kw"] < 3,
    )
    stores = [design["store_litres"] for design in supported.front]
    findings.conclude(
        "§4.3",
        "Every design has a heat store",
        "256 to 399 l",
        f"{min(stores):.0f} to {max(stores):.0f} l",
        min(stores) > 100,
    )
    shares = boiler.at(pv_kw=1.8, battery_kwh=0).statistics()["lcox"]["epistemic_sd_total"]
    findings.conclude(
        "§4.3.5.3",
        "The demands for electricity and heat leave the boiler's sd in doubt",
        "52% and 47%",
        f"{shares['electricity_demand']:.0%} and {shares['heat_demand']:.0%}",
        shares["electricity_demand"] + shares["heat_demand"] > 0.9,
    )
    heat_pump_experiments(findings, pump, boiler, gas_cheap[SD])
