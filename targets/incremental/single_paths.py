"""Single paths from the source to the sink, which are quicker to find than flows."""

from collections.abc import Container, Iterator, Sequence
from itertools import count

from hardflow.engines.flows.maxflow import FlowGraph

_TRIAL_STEPS = 600
SOURCE, SINK = 0, 1


class PathFinder:
    """A path is a sequence of steps, each the position of an arc in the graph."""

    def __init__(self, graph: FlowGraph) -> None:
        self.tails, self.heads = graph.head[1::2], graph.head[::2]
        onward: list[list[tuple[int, int]]] = [[] for _ in graph.nodes]
        for tail, way in zip(self.tails, zip(count(), self.heads), strict=True):
            onward[tail].append(way)
        self.onward = onward

    def shortest(self, allowed: Container[int]) -> list[int]:
        """Empty if there is none."""
        onward, tails, queue = self.onward, self.tails, [SOURCE]
        reached_by: list[int | None] = [None] * len(onward)
        reached_by[SOURCE] = -1
        for tail in queue:
            for step, head in onward[tail]:
                if step in allowed and reached_by[head] is None:
                    reached_by[head] = step
                    queue.append(head)
        path, node = [], SINK
        while node and (last := reached_by[node]) is not None:
            path.append(last)
            node = tails[last]
        return path[::-1]

    def unavoidable(self, path: Sequence[int], allowed: Container[int]) -> Iterator[int]:
        """The steps of a path that no detour passes."""
        onward, heads = self.onward, self.heads
        place = [0] * len(onward)  # on the path, or -1 for a node that is seen and off it
        for i, step in enumerate(path, 1):
            place[heads[step]] = i
        place[SOURCE], pending, reach = -1, [SOURCE], 0
        for i, step in enumerate(path):
            for tail in pending:
                for other, head in onward[tail]:
                    if other != step and other in allowed:
                        if not place[head]:
                            place[head] = -1
                            pending.append(head)
                        elif place[head] > reach:
                            reach = place[head]
            if reach <= i:
                yield step
            pending = [heads[step]]

    def several(self, allowed: Container[int]) -> Iterator[list[int]]:
        """As many paths as a short search finds."""
        onward, heads = self.onward, self.heads
        path: list[int] = []
        is_free = [True] * len(onward)
        is_free[SOURCE], ways, untried = False, iter(onward[SOURCE]), []
        for _ in range(_TRIAL_STEPS):
            for step, head in ways:
                if step in allowed and is_free[head]:
                    if head == SINK:
                        yield [*path, step]
                    else:
                        path.append(step)
                        untried.append(ways)
                        is_free[head], ways = False, iter(onward[head])
                        break
            else:
                if not path:
                    return
                is_free[heads[path.pop()]], ways = True, untried.pop()
