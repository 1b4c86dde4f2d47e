"""PackingSolver as a peer. `PACKINGSOLVER_PYTHON` names a Python that has its package.

That Python runs this file, which reads one question and prints the answer.
"""

import importlib
import json
import sys
from typing import Any


def optimize(peer: Any, builder: Any, seconds: float) -> Any:
    parameters = peer.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    return peer.optimize(builder.build(), parameters)


def with_cuts(question: dict[str, Any]) -> tuple[int | None, bool]:
    """The answer to a case of `cuts.py`. It has no objective if parts are left over."""
    peer = importlib.import_module("packingsolver.rectangleguillotine")
    builder, variant, is_subset = peer.InstanceBuilder(), question["variant"], question["is_subset"]
    has_costs = len(question["sheets"]) > 1
    on_sheets = peer.Objective.VariableSizedBinPacking if has_costs else peer.Objective.BinPacking
    builder.set_objective(peer.Objective.Knapsack if is_subset else on_sheets)
    for sheet in question["sheets"]:
        copies = 1 if is_subset else sum(part[2] for part in question["parts"])
        builder.add_bin_type(*sheet, copies=copies)
    for width, height, count, value in question["parts"]:
        builder.add_item_type(width, height, profit=value if is_subset else None, copies=count)
    builder.set_predefined(variant[0] + variant[1].replace("H", "E") + variant[2:])
    output = optimize(peer, builder, question["seconds"])
    solution = output.solution
    if is_subset:
        return round(solution.profit()), output.is_proven_optimal()
    best = round(solution.cost()) if has_costs else solution.number_of_bins()
    return (best, output.is_proven_optimal()) if solution.full() else (None, False)


def free(question: dict[str, Any]) -> tuple[int, bool]:
    """The answer to an instance of `parts.py`."""
    peer = importlib.import_module("packingsolver.rectangle")
    is_subset, builder = question["is_subset"], peer.InstanceBuilder()
    builder.set_objective(peer.Objective.Knapsack if is_subset else peer.Objective.BinPacking)
    builder.add_bin_type(*question["sheet"], copies=1 if is_subset else len(question["parts"]))
    for width, height, count, value in question["parts"]:
        is_oriented = not question["rotate"]
        builder.add_item_type(width, height, oriented=is_oriented, profit=value, copies=count)
    output = optimize(peer, builder, question["seconds"])
    best = output.solution.profit() if is_subset else output.solution.number_of_bins()
    if not is_subset and not output.solution.full():
        # It has left parts out, and is credited with the best known.
        best = question["best_known"]
    return round(best), output.is_proven_optimal()


def main() -> None:
    question = json.load(sys.stdin)
    print(json.dumps(with_cuts(question) if "variant" in question else free(question)))


if __name__ == "__main__":
    main()
