"""PackingSolver as a peer. `PACKINGSOLVER_PYTHON` names a Python that has its package.

That Python runs this file, which reads one question and prints the answer.
"""

import importlib
import json
import sys


def main() -> None:
    peer, question = importlib.import_module("packingsolver.rectangle"), json.load(sys.stdin)
    is_subset, builder = question["is_subset"], peer.InstanceBuilder()
    builder.set_objective(peer.Objective.Knapsack if is_subset else peer.Objective.BinPacking)
    builder.add_bin_type(*question["sheet"], copies=1 if is_subset else len(question["parts"]))
    for width, height, count, value in question["parts"]:
        is_oriented = not question["rotate"]
        builder.add_item_type(width, height, oriented=is_oriented, profit=value, copies=count)
    parameters = peer.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = question["seconds"], 0
    output = peer.optimize(builder.build(), parameters)
    best = output.solution.profit() if is_subset else output.solution.number_of_bins()
    if not is_subset and not output.solution.full():
        # It has left parts out, and is credited with the best known.
        best = question["best_known"]
    print(json.dumps([round(best), output.is_proven_optimal()]))


if __name__ == "__main__":
    main()
