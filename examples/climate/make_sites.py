#!/usr/bin/env python3
"""Writes invented sites of five climates into a folder, each as twelve monthly figures.

usage: make_sites.py FOLDER [SITES_PER_CLIMATE]
"""

import math
import random
import sys
from pathlib import Path
from typing import NamedTuple


class Climate(NamedTuple):
    latitude: float
    longitude: float
    irradiation: float  # kWh/m² in a mean month
    summer_gain: float  # the share that July adds to it
    celsius: float
    wind: float  # m/s


CLIMATES = {
    "north-sea": Climate(53, 4, 85, 0.8, 10, 7),
    "central-europe": Climate(48, 18, 100, 0.7, 10, 2.5),
    "sahara": Climate(24, 10, 190, 0.25, 26, 4.5),
    "amazon": Climate(-3, -60, 145, 0, 27, 1.5),
    "australia": Climate(-29, 135, 170, -0.35, 21, 5),
}


def site_text(climate: Climate, chance: random.Random) -> str:
    sun = climate.irradiation * chance.uniform(0.96, 1.04)
    wind = climate.wind * chance.uniform(0.94, 1.06)
    lines = [
        f"Latitude: {climate.latitude + chance.uniform(-2, 2):.2f}",
        f"Longitude: {climate.longitude + chance.uniform(-6, 6):.2f}",
        "month,irradiation (kWh/m2),temperature (C),wind speed (m/s)",
    ]
    for month in range(1, 13):
        summer = climate.summer_gain * -math.cos(2 * math.pi * (month - 0.3) / 12)
        irradiation = sun * (1 + summer) * chance.uniform(0.97, 1.03)
        speed = wind * (1 - 0.2 * summer) * chance.uniform(0.95, 1.05)
        lines.append(f"{month},{irradiation:.1f},{climate.celsius + 12 * summer:.1f},{speed:.2f}")
    return "\n".join(lines) + "\n"


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    chance = random.Random(1)
    for name, climate in CLIMATES.items():
        for number in range(1, 1 + (int(sys.argv[2]) if len(sys.argv) == 3 else 40)):
            (folder / f"{name}-{number}.csv").write_text(site_text(climate, chance))


if __name__ == "__main__":
    main()
