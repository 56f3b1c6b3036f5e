"""A stand-in for your model: a house with PV, on one mean day."""

from __future__ import annotations

import math

YIELD_KWH_PER_KW = 950
ANNUAL_COST_EUR_PER_KW = 110
EXPORT_PRICE_EUR_PER_KWH = 0.04


def simulate(pv: float, price: float, demand: float = 4000) -> dict[str, float | list[float]]:
    hours = [hour + 0.5 for hour in range(24)]
    sun = [max(0.0, math.sin(math.pi * (hour - 6) / 12)) for hour in hours]
    made_kw = [pv * YIELD_KWH_PER_KW / 365 * share / sum(sun) for share in sun]
    grid_kw = [demand / 8760 - made for made in made_kw]
    bill = 365 * sum(kw * (price if kw > 0 else EXPORT_PRICE_EUR_PER_KWH) for kw in grid_kw)
    return {"cost": pv * ANNUAL_COST_EUR_PER_KW + bill, "grid": grid_kw, "hour": hours}
