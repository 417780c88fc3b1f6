"""Tiny packing programs, whose solutions are quicker to list than to search.

In a packing program every row only limits a sum with positive coefficients, so a solution stays
one when a variable is lowered. Each solution is one integer with a field for each variable, one
for each row's slack under a guard bit, and the objective at the top.
"""

from hardflow.core.linear import LinearModel

_MOST_VARIABLES, _MOST_SOLUTIONS = 24, 400


def best_packing(model: LinearModel) -> list[int] | None:
    """The values of a maximum. None for another kind of program, or with too many solutions."""
    if len(model.variables) > _MOST_VARIABLES:
        return None
    highs, steps, shift = [], [], 0
    for variable in model.variables:
        high = variable.high
        if not variable.integer or variable.low != 0 or type(high) is not int or high < 0:
            return None
        highs.append(high)
        steps.append(1 << shift)
        shift += high.bit_length()
    start = guards = 0
    for row in model.rows:
        room = row.high
        if type(room) is not int or room < 0 or (row.low or 0) > 0:
            return None
        for j, c in row.terms.items():
            if type(c) is not int or c < 0:
                return None
            if c > room:
                highs[j] = 0
            steps[j] -= c << shift
        start |= room << shift
        shift += room.bit_length() + 1
        guards |= 1 << shift - 1

    solutions = [start | guards]
    for j, gain in model.objective.terms.items():
        if type(gain) is not int:
            return None
        step, more = steps[j] + (gain << shift), solutions
        for _ in range(highs[j] if gain > 0 else 0):
            if not (more := [s for each in more if (s := each + step) & guards == guards]):
                break
            solutions += more
            if len(solutions) > _MOST_SOLUTIONS:
                return None
    best, values = max(solutions), []
    for variable in model.variables:
        best, value = divmod(best, 1 << variable.high.bit_length())  # type: ignore[union-attr]
        values.append(value)
    return values
