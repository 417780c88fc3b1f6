"""Length-bounded flow as one program: a copy of each link for each length that can lie behind it.

Unlike in `formulation.py`, flow may get lost on its way. That changes no optimum, and halves the
simplex method's work.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from hardflow.core.linear import Expression, LinearModel, Row, Variable
from hardflow.core.numbers import Number
from hardflow.core.result import Result
from hardflow.engines.linear.milp import decoded, solve_model
from hardflow.targets.short_paths import SINK, SOURCE, Path, ShortPaths
from hardflow.targets.walks import paths_of, without_cycles

_START, _END = (SOURCE, 0), (SINK, 0)


def solve_unfolded(
    paths: ShortPaths, capacities: Mapping[int, Number], *, integral: bool
) -> Result[dict[Path, Number]]:
    """Every short path must have a link with a capacity."""
    moves: list[tuple[int, tuple[int, int], tuple[int, int]]] = []
    gains: dict[tuple[int, int], dict[int, int]] = {_START: {}, _END: {}}
    copies: dict[int, dict[int, int]] = defaultdict(dict)
    for state in (states := [_START]):
        paths.limits.check()
        own, behind = gains[state], state[1]
        for i, node, length in paths.onward[state[0]]:
            if behind + length + paths.to_sink[node] <= paths.bound:
                if (after := _END if node == SINK else (node, behind + length)) not in gains:
                    gains[after] = {}
                    states.append(after)
                own[k := len(moves)] = -1
                gains[after][k] = copies[i][k] = 1
                moves.append((i, state, after))

    most = sum(capacities.values())
    model = LinearModel(
        [Variable("move", 0, capacities.get(i, most), integral) for i, _, _ in moves],
        [Row(gains[state], 0, None) for state in states[1:]],
        Expression(gains[_END]),
    )
    shared = (i for i in capacities if len(copies[i]) > 1)
    model.rows += [Row(copies[i], None, capacities[i]) for i in shared]

    def decode(values: Sequence[Number]) -> dict[Path, Number]:
        amounts: dict[Path, Number] = defaultdict(int)
        for walk, amount in paths_of([(v, u) for _, u, v in moves], values, _END, _START):
            steps = [(moves[k][0], moves[k][2][0]) for k in reversed(walk)]
            amounts[tuple(without_cycles(SOURCE, steps))] += amount
        return amounts

    return decoded(solve_model(model, paths.limits, leading=range(len(moves))), decode)
