"""HDBSCAN against scikit-learn's, DBCV against the hdbscan package's, UMAP against umap-learn's,
and the time and memory that 14,000 generated sites take.

Name any of hdbscan, umap and scale as arguments to run only those parts.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from hdbscan._hdbscan_linkage import mst_linkage_core
from hdbscan.validity import distances_between_points, validity_index
from sklearn import datasets
from sklearn.cluster import HDBSCAN
from sklearn.manifold import trustworthiness
from sklearn.metrics import adjusted_rand_score, silhouette_samples

PROGRAM = Path(__file__).resolve().parents[2] / "build/bench/cluster"
# Mean irradiance (W/m²) and wind speed (m/s) of the groups in Shim (2023), table 3.4, each with a
# seasonal swing of our own. A negative swing is the southern hemisphere.
CLIMATES = [
    (156, 4.9, 0.3),
    (215, 4.1, 0.05),
    (213, 5.4, -0.35),
    (136, 6.3, 0.85),
    (224, 4.8, 0.45),
    (178, 6.9, 0.55),
    (189, 4.6, 0.4),
    (196, 5.5, 0.6),
    (167, 3.5, 0.65),
]


def ballast(points: Any, *arguments: object) -> Any:
    with tempfile.NamedTemporaryFile() as file:
        np.asarray(points, dtype=np.float64).tofile(file.name)
        words = [str(word) for word in (PROGRAM, file.name, points.shape[1], *arguments)]
        return json.loads(subprocess.check_output(words))


def generate_sites(count: int) -> tuple[Any, Any]:
    """Daily means of sun and wind, scaled as `ballast climate` does, and each site's climate."""
    random = np.random.default_rng(1)
    truth = random.choice(9, count, p=np.array([8, 14, 16, 18, 7, 19, 9, 5, 4]) / 100)
    sun, wind, swing = np.array(CLIMATES)[truth].T[:, :, None]
    summer = -np.cos(2 * np.pi * (np.arange(365) + 10) / 365)
    daily = []
    for mean, season, day_to_day in [(sun, swing * summer, 0.15), (wind, -0.15 * summer, 0.15)]:
        site = random.lognormal(0, 0.02, (count, 1))
        series = mean * site * (1 + season) * random.lognormal(0, day_to_day, (count, 365))
        daily.append(series / series.std())
    return np.hstack(daily), truth


def peer_dbcv(points: Any, labels: Any) -> float:
    """Reachability distances often tie, and DBCV depends on which tree breaks the ties. The peer
    goes by the order of the points, so they are put in the order in which Ballast's tree grows."""
    order = list(np.flatnonzero(labels < 0))
    for label in range(labels.max() + 1):
        members = np.flatnonzero(labels == label)
        reach = distances_between_points(points, labels, label, d=points.shape[1])[0]
        order += list(members[[0, *mst_linkage_core(reach)[:, 1].astype(int)]])
    return float(validity_index(points[order], labels[order]))


def compare_hdbscan() -> bool:
    sites = generate_sites(3000)[0]
    cases = {
        "blobs of unequal spread": datasets.make_blobs(
            3000, centers=5, cluster_std=[0.3, 0.6, 1, 1.4, 0.5], random_state=3
        )[0],
        "moons": datasets.make_moons(3000, noise=0.08, random_state=1)[0],
        "10 dimensions": datasets.make_blobs(3000, 10, centers=8, cluster_std=3, random_state=2)[0],
        "embedded sites": np.reshape(ballast(sites, "umap", 15, 0.1)["embedding"], (-1, 2)),
    }
    print("| Points | Size, samples | Clusters | Adjusted Rand | Time ratio | DBCV | Peer's DBCV |")
    print("|---|---|---|---|---|---|---|")
    least, worst = 1.0, 0.0
    for name, points in cases.items():
        for size, samples in [(15, 5), (50, 15), (100, 100)]:
            ours = ballast(points, "hdbscan", size, samples)
            labels = np.array(ours["labels"])
            start = time.perf_counter()
            theirs = HDBSCAN(min_cluster_size=size, min_samples=samples).fit_predict(points)
            ratio = ours["seconds"] / (time.perf_counter() - start)
            rand = adjusted_rand_score(theirs, labels)
            least = min(least, rand)
            if labels.max() > 0:
                scores = silhouette_samples(points[labels >= 0], labels[labels >= 0])
                own = [score for score in ours["silhouettes"] if score is not None]
                worst = max(worst, np.abs(scores - own).max())
            print(
                f"| {name} | {size}, {samples} | {labels.max() + 1} | {rand:.4f} | {ratio:.2f} "
                f"| {ours['dbcv']:.3f} | {peer_dbcv(points, labels):.3f} |"
            )
    print(f"Silhouettes differ from scikit-learn's by at most {worst:.1e}.")
    return least >= 0.99 and worst < 1e-6


def compare_umap() -> bool:
    from umap import UMAP  # Slow to import.

    cases = {
        "digits": datasets.load_digits().data,
        "Swiss roll": datasets.make_swiss_roll(2000, random_state=1)[0],
        "generated sites": generate_sites(2000)[0],
    }
    UMAP(random_state=1).fit(cases["digits"][:100])  # Compiles, so that the timings do not.
    print("| Points | Neighbours, distance | Trustworthiness | umap-learn's | Time ratio |")
    print("|---|---|---|---|---|")
    widest = 0.0
    for name, points in cases.items():
        for neighbours, distance in [(15, 0.1), (100, 0.0)]:
            ours = ballast(points, "umap", neighbours, distance)
            start = time.perf_counter()
            theirs = UMAP(neighbours, min_dist=distance, random_state=1).fit_transform(points)
            ratio = ours["seconds"] / (time.perf_counter() - start)
            our_score, their_score = (
                trustworthiness(points, np.reshape(plane, (-1, 2)), n_neighbors=15)
                for plane in (ours["embedding"], theirs)
            )
            widest = max(widest, their_score - our_score)
            print(
                f"| {name} | {neighbours}, {distance} | {our_score:.4f} | {their_score:.4f} "
                f"| {ratio:.2f} |"
            )
    return widest <= 0.02


def measure_scale() -> bool:
    sites, truth = generate_sites(14_000)
    threads = len(os.sched_getaffinity(0))
    found = ballast(sites, "grid", threads)
    rand = adjusted_rand_score(truth, found["labels"])
    print(
        f"14,000 sites, {found['trials']} trials on {threads} threads: {found['seconds']:.0f} s, "
        f"{found['cpu_seconds']} s of processor time, "
        f"{found['peak_mb']} MB, {max(found['labels']) + 1} clusters of {len(CLIMATES)}, "
        f"adjusted Rand index {rand:.4f} against the true climates"
    )
    return bool(found["seconds"] < 120 and found["peak_mb"] < 4000 and rand >= 0.99)


def main() -> None:
    warnings.simplefilter("ignore")
    parts = {"hdbscan": compare_hdbscan, "umap": compare_umap, "scale": measure_scale}
    missed = [name for name in sys.argv[1:] or parts if not parts[name]()]
    if missed:
        sys.exit(f"targets missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
