#!/bin/sh
# A toy simulator of a hydrogen pipeline: pipeline.sh FILE, with `name = value` lines in FILE.
# Like a real solver, it stops with an error where the pipe cannot carry the flow.
exec awk -F ' *= *' '
{ v[$1] = $2 }
END {
  pi = 3.141592653589793; rt = 4124 * 288  # J/kg: hydrogen at 15 C
  length_m = 120000; supply_bar = 20; diameter_m = v["diameter_mm"] / 1000
  flow = v["flow_kg_s"]; inlet = v["pressure_bar"]; sections = v["boosters"] + 1

  # Isothermal flow through one section, with the friction factor of a rough pipe.
  friction = (2 * log(3.7 * v["diameter_mm"] / v["roughness_mm"]) / log(10)) ^ -2
  drop = 16 * friction * rt * flow ^ 2 * length_m / sections / (pi ^ 2 * diameter_m ^ 5) / 1e10
  if (drop >= inlet ^ 2) { print "the pipe cannot carry this flow" > "/dev/stderr"; exit 1 }
  outlet = sqrt(inlet ^ 2 - drop)

  # Isothermal compression at 60% efficiency, and 10% of the investment a year.
  power_kw = flow * rt * (log(inlet / supply_bar) + (sections - 1) * log(inlet / outlet)) / 600
  investment = v["eur_per_m"] * length_m + 1.5e6 * sections + 2500 * power_kw
  yearly = 0.1 * investment + 8.76 * power_kw * v["price_eur_mwh"]
  printf "Outlet pressure: %.3f bar\n", outlet
  printf "Transport cost: %.3f EUR/t\n", yearly / (flow * 31536)
}' "$1"
