"""What the methods so far have found out about an instance."""

from collections.abc import Sequence

from hardflow.core.flow import Flow
from hardflow.core.limits import Limits
from hardflow.core.numbers import Number
from hardflow.core.result import Result
from hardflow.engines.flows.maxflow import MaxFlow
from hardflow.engines.linear.narrow_programs import is_settled
from hardflow.targets.aemfp.model import AEMFP


class Progress:
    """The best flow, whose value is `lower`, and the tightest bound."""

    def __init__(self, instance: AEMFP, limits: Limits) -> None:
        self.instance, self.limits = instance, limits
        self.amounts: Sequence[Number] = (0,) * len(instance.network.arcs)
        self.lower: Number = 0
        self.upper: Number | None = None

    @property
    def is_over(self) -> bool:
        return is_settled(self.lower, self.upper, self.instance.threshold, self.limits)

    def offer(self, flow: MaxFlow | None) -> None:
        if flow and flow.value > self.lower:
            self.lower, self.amounts = flow.value, flow.amounts

    def bound(self, upper: Number | None) -> None:
        if upper is not None and (self.upper is None or upper < self.upper):
            self.upper = upper

    def result(self) -> Result[Flow]:
        flow = Flow(self.instance.network, tuple(self.amounts))
        return Result.stopped(self.lower, self.upper, flow)
