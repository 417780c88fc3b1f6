"""Section 3: the approximation scheme, run exactly. Where 1/η is whole, δ is rational."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import ceil, lcm

from hardflow import INF, BoundedFlow, LimitReached, Space, at_least, at_most
from hardflow.algorithms.printed import Packing, PathFinder
from hardflow.claims import (
    Claim,
    Number,
    Variant,
    for_all,
    given,
    limits,
    mapped,
    optimum,
    refute,
    worth,
)
from hardflow.papers._logarithms import Logarithm, about, exp_below, ln_bounds

_LARGEST = 8
"""Larger capacities, and bounds on the number of arcs, only make the exact runs longer."""
_MOST_UPDATES = 2000  # of one weight, after which it may become a fraction


def _networks(description: str, small: str, *, unit: bool) -> Space[BoundedFlow]:
    def change(instance: BoundedFlow) -> BoundedFlow:
        arcs = (
            arc.replace(
                capacity=min(arc.capacity, _LARGEST), length=1 if unit else ceil(arc.length)
            )
            for arc in instance.network.arcs
        )
        bound = ceil(instance.bound)
        return BoundedFlow(
            instance.network.with_arcs(arcs), min(bound, _LARGEST) if unit else bound
        )

    scope = f"at most {{}} arcs that join the source to the sink, {small}, bounds 1 to 3".format
    return mapped(BoundedFlow.space(), change, description, scope)


UNIT_LENGTHS = _networks("networks with unit lengths", "capacities 1 or 2", unit=True)
ANY_LENGTHS = _networks("networks", "capacities and lengths 1 or 2", unit=False)


class Run:
    """Algorithm 1, or Algorithm 2 if `general`, with the paper's stopping rule."""

    def __init__(self, instance: BoundedFlow, epsilon: Number, general: bool) -> None:
        paths = PathFinder(instance, limits())
        given(paths.exist)
        eta = Fraction(epsilon, 4 if general else 3)
        slack = eta if general else 0
        self.most_arcs = paths.most_arcs if general else instance.bound
        overshoot = (1 + eta) * (1 + slack)
        delta = overshoot / (overshoot * self.most_arcs) ** eta.denominator
        self.divisor, self.iterations = Logarithm(overshoot / delta, base=1 + eta), 0
        # Only the weights' ratios matter. Times `one` they stay whole, which is quicker.
        sizes = [a.capacity for a in instance.network.arcs if a.capacity and a.capacity is not INF]
        updates = ceil(self.divisor.bounds[1] * max(sizes, default=1) / min(sizes, default=1))
        step = eta.denominator * lcm(*(size.numerator * size.denominator for size in sizes))
        self.one = delta.denominator * step ** min(updates, _MOST_UPDATES)
        self.packing = Packing(instance, paths, eta, slack, int(delta * self.one))
        self.history: list[tuple[Number, Number]] = []
        """Once it is `finished`: each of its `weights`, with the flow sent before."""

    def weights(self) -> Iterator[Number]:
        """Before each iteration and after the last, the weight of the path that is chosen."""
        packing, allowed, end = self.packing, limits(), int((1 + self.packing.slack) * self.one)
        while (weight := packing.weight(path := packing.next_path())) < end:
            yield weight
            allowed.check()
            packing.send(path)
            self.iterations += 1
        yield weight


@lru_cache(maxsize=2000)  # several claims ask
def finished(instance: BoundedFlow, epsilon: Number, general: bool) -> Run:
    run = Run(instance, epsilon, general)
    run.history += ((weight, run.packing.value) for weight in run.weights())
    return run


# In each of these, `tighter` is a factor by which a wrong variant asks for more.


def scaled_flow_fits(
    instance: BoundedFlow, epsilon: Number, general: bool, tighter: Number
) -> None:
    run = finished(instance, epsilon, general)
    worth(instance, run.packing.scaled_down(load := run.packing.congestion))  # the paths are short
    if run.divisor.compare(load * tighter) < 0:
        found = f"{run.divisor.dividing(load)}, with ε = {epsilon}"
        refute("load over capacity", at_most(Fraction(1, tighter)), found)


def lightest_grows_slowly(
    instance: BoundedFlow, epsilon: Number, general: bool, tighter: Number
) -> None:
    packing = (run := finished(instance, epsilon, general)).packing
    rate = Fraction(packing.eta * (1 + packing.slack), optimum(instance) * tighter)
    start = safe = packing.delta * run.most_arcs
    steps = enumerate((again := Run(instance, epsilon, general)).weights())
    # A weight is no less than the lightest path's, and the bound only grows.
    for iteration, (weight, sent) in enumerate(run.history):
        if weight > safe and weight > (safe := start * exp_below(most := rate * sent)):
            next(step for step, _ in steps if step == iteration)  # the history has no arc's weight
            lightest = again.packing.paths.lightest(again.packing.weights)[0][0]
            low, high = ln_bounds(Fraction(lightest, start))
            if low > most:
                refute("ln(α/δL)", at_most(most), f"{about(low)}, with ε = {epsilon}")
            if high > most and lightest > start:
                raise LimitReached("the bounds on a logarithm are too wide")


def reaches_its_share(
    instance: BoundedFlow, epsilon: Number, general: bool, tighter: Number
) -> None:
    run, least = (
        finished(instance, epsilon, general),
        Fraction(optimum(instance) * tighter, 1 + epsilon),
    )
    if run.divisor.compare(run.packing.value / least) > 0:
        found = f"{run.divisor.dividing(run.packing.value)}, with ε = {epsilon}"
        refute("the value", at_least(least), found)


def stops_in_time(instance: BoundedFlow, epsilon: Number, general: bool, tighter: Number) -> None:
    run, arcs = finished(instance, epsilon, general), Fraction(len(instance.network.arcs), tighter)
    if run.divisor.compare(run.iterations / arcs) < 0:
        most = f"at most {about(arcs * run.divisor.bounds[0])}, with ε = {epsilon}"
        refute("iterations", most, run.iterations)


def each_run(
    instance: BoundedFlow, holds: Callable[..., None], general: bool = False, tighter: Number = 1
) -> bool:
    for epsilon in (1, Fraction(1, 2)):
        holds(instance, epsilon, general, tighter)
    return True


UNIT = (
    for_all(UNIT_LENGTHS, each_run, random=60),
    (
        "The formulas could not be read; these are the standard ones. ε is 1 and 1/2, η = ε/3 and "
        "δ = (1 + η)/((1 + η)L)^(1/η). The algorithm stops when every short path weighs 1."
    ),
)
GENERAL = (
    for_all(ANY_LENGTHS, each_run, general=True, random=30),
    (
        "The formulas could not be read. ε is 1 and 1/2, η = w = ε/4, g = (1 + η)(1 + w) and "
        "δ = g/(gL)^(1/η), where L bounds the number of arcs on a short path. The algorithm stops "
        "when its path, at most 1 + w times the lightest, weighs 1 + w."
    ),
)
TIGHTER = Variant("The same with a bound that is tighter by a factor 3/2.", tighter=Fraction(3, 2))

CLAIMS = tuple(
    Claim(label, text, form.but(holds=holds), reading=reading, reconstructed=True, wrong=TIGHTER)
    for label, (form, reading), holds, text in (
        (
            "lemma-3",
            UNIT,
            scaled_flow_fits,
            "With unit lengths, the flow is feasible once divided by the logarithm of (1 + η)/δ to "
            "base 1 + η.",
        ),
        (
            "claim-4",
            UNIT,
            lightest_grows_slowly,
            "After a flow of f, the lightest short path weighs at most δL·exp(ηf/β), where β is "
            "the optimum.",
        ),
        (
            "theorem-1",
            UNIT,
            reaches_its_share,
            "With unit lengths, the scaled flow is within a factor 1 + ε of the optimum.",
        ),
        (
            "theorem-1-iterations",
            UNIT,
            stops_in_time,
            "On m arcs, there are at most m·log((1 + η)/δ) iterations, to base 1 + η.",
        ),
        (
            "lemma-5",
            GENERAL,
            scaled_flow_fits,
            "With any lengths, the flow is feasible once divided by the logarithm of "
            "(1 + η)(1 + w)/δ to base 1 + η.",
        ),
        (
            "claim-6",
            GENERAL,
            lightest_grows_slowly,
            "With approximate paths, the lightest short path weighs at most δL·exp(η(1 + w)f/β).",
        ),
        (
            "theorem-2",
            GENERAL,
            reaches_its_share,
            "With any lengths, the scaled flow is within a factor 1 + ε of the optimum.",
        ),
    )
)
