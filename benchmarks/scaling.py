"""Measurements without a baseline. Each yields a heading, then its rows."""

import json
import sys
import time
from random import Random

import hardflow
from benchmarks import ordinary
from benchmarks.race import HARDFLOW
from benchmarks.stopwatch import timed
from benchmarks.workloads import triples

_LIBRARIES = {
    "ortools",
    "highspy",
    "flint",
    "pysat",
    "numpy",
    "networkx",
    "hypothesis",
    "pygraphviz",
}
_BUILD = "import hardflow, sys; hardflow.reduce('x3c-to-equal-flow', hardflow.read(sys.argv[1]))"
_READ = "import hardflow, sys; hardflow.read(sys.argv[1])"


def curves(folder, seconds=10):
    """Neither peer can state a curve. A cell has the time, or else the gap that is left."""

    def cell(shape, size, share, seed):
        rng, curve = Random(seed), ["x^2/20 + x + 1"]
        drawn = ordinary.aemfp(rng, shape(rng, size), integral=False, deviations=curve, share=share)
        began, result = time.process_time(), hardflow.solve(drawn, time_limit=seconds)
        if result.limit_reached:
            return f"{float(1 - result.lower / result.upper):.2%} apart"
        return f"{time.process_time() - began:.1f} s"

    yield "about 40 sets of `x^2/20 + x + 1`", "seed 0", "seed 1", "seed 2"
    for name, *drawing in (
        ("6 layers of 24, half the arcs in sets", ordinary.layered, 24, 2),
        ("11 × 11 grid, half the arcs in sets", ordinary.grid, 11, 2),
        ("6 layers of 12, all inner arcs in sets", ordinary.layered, 12, 1),
        ("8 × 8 grid, all inner arcs in sets", ordinary.grid, 8, 1),
    ):
        yield name, *(cell(*drawing, seed) for seed in range(3))


def processes(folder):
    yield "wall time of `verify`", "`--jobs 1`", "`--jobs 2`", "gain"
    for arguments in ("x3c-to-equal-flow --random 10000", "3sat-to-incremental"):
        command = [*HARDFLOW, "verify", *arguments.split(), "--jobs"]
        one, two = (timed([*command, jobs], pinned=False).wall for jobs in (1, 2))
        yield f"`{arguments}`", f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}×"


def large(folder, sizes=(100_000, 1_000_000)):
    yield "arcs of `x3c-to-equal-flow`", "build", "build and write", "read"
    source, gadget = folder / "source.json", folder / "gadget.json"
    for arcs in sizes:
        elements = arcs // 100 * 12
        hardflow.write(triples(Random(0), elements, (arcs - elements) // 4, planted=True), source)
        steps = [
            timed([sys.executable, "-c", _BUILD, source]),
            timed([*HARDFLOW, "reduce", "x3c-to-equal-flow", source, "-o", gadget]),
            timed([sys.executable, "-c", _READ, gadget]),
        ]
        yield f"{arcs:,}", *map(_cost, steps)


def flows(folder, arcs=25_000):
    yield f"DIMACS file of {arcs:,} arcs", "`solve`"
    rng, nodes = Random(0), arcs // 8
    ring = [(v, v % nodes + 1) for v in range(1, nodes + 1)]  # so that every supply can be routed
    ends = [rng.sample(range(1, nodes + 1), 2) for _ in range(arcs - nodes)]
    spokes = [(1, v) if v % 2 else (v, 2) for v in range(3, nodes + 1)]
    maximum = [f"p max {nodes} {arcs}", "n 1 s", "n 2 t"]
    maximum += [f"a {u} {v} {rng.randint(1, 1000)}" for u, v in [*spokes, *ends, *ring][:arcs]]
    minimum = [f"p min {nodes} {arcs}"]
    minimum += [f"n {v} {1000 if v % 2 else -1000}" for v in range(1, nodes // 40 * 2 + 1)]
    minimum += [f"a {u} {v} 0 {1000 * nodes} 10000" for u, v in ring]
    minimum += [f"a {u} {v} 0 {rng.randint(1, 1000)} {rng.randint(1, 10000)}" for u, v in ends]
    for name, lines in {"max flow": maximum, "min cost flow": minimum}.items():
        (path := folder / f"network.{name[:3]}").write_text("\n".join(lines) + "\n")
        usage = timed([*HARDFLOW, "solve", "--json", path])
        if not usage.capped and (status := json.loads(usage.lines[0])["status"]) != "solved":
            raise RuntimeError(f"{name}: the status is {status}")
        yield name, _cost(usage)


def start(folder):
    yield "command", "start-up, best of 5", "solver and graph libraries imported"
    for argument in ("--help", "list"):
        best = min((timed([*HARDFLOW, argument]) for _ in range(5)), key=lambda usage: usage.cpu)
        script = f"import sys, hardflow.cli; hardflow.cli.run([{argument!r}]); print(*sys.modules)"
        loaded = _LIBRARIES.intersection(timed([sys.executable, "-c", script]).lines[-1].split())
        yield f"`hardflow {argument}`", _cost(best), ", ".join(sorted(loaded)) or "none"


def _cost(usage):
    return f"{'> ' * usage.capped}{usage.cpu:.2f} s, {usage.megabytes} MB"


MEASUREMENTS = {
    function.__name__: function for function in (curves, processes, large, flows, start)
}
