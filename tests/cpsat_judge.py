"""CP-SAT as a judge for the differential tester.

Each line of input is a trial in JSON. Each line of output is the cost found and a bound on it, with
null for none found and for no packing at all.
"""

import json
import sys
from types import SimpleNamespace

import cpsat_buffers
import cpsat_choices
from ortools.sat.python import cp_model


def judge(jobs, given, most, gap, cumulative):
    model = cp_model.CpModel()
    far = sum(
        max(job["w"], job["h"]) + gap + sum(job[key] or 0 for key in ("x", "y", "release", "align"))
        for job in jobs
    )
    limits = [side or far for side in most]
    width, height = (
        model.new_int_var(side or 1, limit, "") for side, limit in zip(given, limits, strict=True)
    )
    across, up, demands, ends = [], [], [], []
    for job in jobs:
        x, y = (model.new_int_var(0, limit, "") for limit in limits)
        turned = model.new_bool_var("") if job["rotatable"] else model.new_constant(0)
        for w, h, present in ((job["w"], job["h"], ~turned), (job["h"], job["w"], turned)):
            across.append(model.new_optional_fixed_size_interval_var(x, w + gap, present, ""))
            up.append(model.new_optional_fixed_size_interval_var(y, h + gap, present, ""))
            demands.append(h + gap)
        change = (job["h"] - job["w"]) * turned
        ends.append(x + job["w"] + change)
        model.add(ends[-1] <= width)
        model.add(y + job["h"] - change <= height)
        for coordinate, pin in ((x, job["x"]), (y, job["y"])):
            if pin is not None:
                model.add(coordinate == pin)
        model.add(x >= (job["release"] or 0))
        model.add(ends[-1] <= (job["deadline"] or limits[0]))
        model.add(y == (job["align"] or 1) * model.new_int_var(0, limits[1], ""))
        for earlier in job["after"]:
            model.add(x >= ends[earlier])
    model.add_cumulative(across, demands, height + gap)
    if not cumulative:
        model.add_no_overlap_2d(across, up)
    cost = model.new_int_var(1, limits[0] * limits[1], "")
    free = [side for side, known in zip((width, height), given, strict=True) if known is None]
    model.add_multiplication_equality(cost, [*free, 1])
    return solve(model, cost, 0.05)


def judge_schedule(jobs, blocks, height, capacities, horizon, gap, cumulative, minimize):
    model = cp_model.CpModel()
    starts, costs = [], []
    for job in jobs:
        x = model.new_int_var(0, horizon, "")
        starts.append(x)
        model.add(x >= job["release"])
        model.add(x + job["w"] <= min(horizon, job["deadline"] or horizon))
        if job["x"] is not None:
            model.add(x == job["x"])
        for earlier in job["after"]:
            model.add(x >= starts[earlier] + jobs[earlier]["w"])
        late = model.new_int_var(0, horizon, "")
        if job["due"] is not None:
            model.add(late >= x + job["w"] - job["due"])
        delay = {"Wait": x - job["release"], "Tardiness": late}.get(minimize)
        costs.append(x + job["w"] if delay is None else job["weight"] * delay)

    def span(start, length):
        return model.new_fixed_size_interval_var(start, length + gap, "")

    def share(demand, capacity):
        """Blocks are taken one step of time at a time, since they may pass the capacity."""
        runs = [
            (span(x, job["w"]), demand(job))
            for job, x in zip(jobs, starts, strict=True)
            if job["w"]
        ]
        for time in range(horizon + gap):
            load = sum(demand(it) for it in blocks if it["x"] <= time < it["x"] + it["w"] + gap)
            if load:
                runs.append((span(time, 1 - gap), min(load, capacity)))
        model.add_cumulative([run for run, _ in runs], [load for _, load in runs], capacity)

    for index, capacity in enumerate(capacities):
        share(lambda job, index=index: job["demands"][index], capacity)
    if cumulative:
        share(lambda job: job["h"] and job["h"] + gap, height + gap)
    else:
        boxes = []
        for job, x in zip(jobs, starts, strict=True):
            if job["w"] and job["h"]:
                y = (job["align"] or 1) * model.new_int_var(0, height, "")
                model.add(y + job["h"] <= height)
                if job["y"] is not None:
                    model.add(y == job["y"])
                boxes.append((span(x, job["w"]), span(y, job["h"])))
        for it in blocks:
            flaw = [(span(it["x"], it["w"]), span(it["y"], it["h"]))] if it["h"] else []
            model.add_no_overlap_2d([x for x, _ in boxes + flaw], [y for _, y in boxes + flaw])
        model.add_no_overlap_2d([x for x, _ in boxes], [y for _, y in boxes])
    cost = model.new_int_var(0, 4 * horizon * len(jobs), "")
    if minimize == "Box":
        model.add_max_equality(cost, costs)
    else:
        model.add(cost == sum(costs))
    return solve(model, cost, 0.3)


def judge_parts(parts, offers, blocks, gap, trim, is_subset):
    """The cost of a subset is the opposite of its value."""
    model = cp_model.CpModel()
    places, costs = [[] for _ in parts], []
    for offer in offers:
        used_before = 1
        for copy in range(len(parts) if offer["count"] is None else offer["count"]):
            used, boxes = model.new_bool_var(""), []
            model.add(used <= used_before)
            used_before = used
            costs.append(0 if is_subset else offer["cost"] * used)
            # The sheets of one offer stand in the order of their first parts.
            for part, own in list(zip(parts, places, strict=True))[copy:]:
                ways = [(part["w"], part["h"]), (part["h"], part["w"])][: 1 + part["turns"]]
                for w, h in ways:
                    ends = (offer["w"] - trim - w, offer["h"] - trim - h)
                    if min(ends) >= trim:
                        own.append(model.new_bool_var(""))
                        model.add_implication(own[-1], used)
                        x, y = (model.new_int_var(trim, end, "") for end in ends)
                        for edge, aligns in zip((x, y), part.get("aligns", ([], [])), strict=True):
                            for align in aligns:
                                multiple = align * model.new_int_var(0, max(ends), "")
                                model.add(edge == multiple).only_enforce_if(own[-1])
                        boxes.append((x, y, w, h, own[-1]))
            for flaws in [[(*block, True)] for block in blocks] or [[]]:
                span = model.new_optional_fixed_size_interval_var
                model.add_no_overlap_2d(
                    [span(x, w + gap, there, "") for x, _, w, _, there in boxes + flaws],
                    [span(y, h + gap, there, "") for _, y, _, h, there in boxes + flaws],
                )
    for part, own in zip(parts, places, strict=True):
        (model.add_at_most_one if is_subset else model.add_exactly_one)(own)
        costs.append(-part["value"] * sum(own) if is_subset else 0)
    cost = model.new_int_var(-(10**6), 10**6, "")
    model.add(cost == sum(costs))
    return solve(model, cost, 0.5)


def with_attributes(case):
    return json.loads(json.dumps(case), object_hook=lambda fields: SimpleNamespace(**fields))


def judge_buffers(**case):
    model = cp_model.CpModel()
    return solve(model, cpsat_buffers.build(model, with_attributes(case)), 0.5, linearization=0)


def judge_choices(**case):
    model, case = cp_model.CpModel(), with_attributes(case)
    # With its linear relaxation, CP-SAT 9.15 calls 17 optimal for seed 8123910, where 16 is.
    return solve(model, cpsat_choices.build(model, case), 0.5, linearization=0)


def solve(model, cost, effort, linearization=1):
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = linearization
    solver.parameters.max_deterministic_time = effort
    status = solver.solve(model)
    assert status != cp_model.MODEL_INVALID, model.validate()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return solver.value(cost), round(solver.best_objective_bound)
    return None, None if status == cp_model.INFEASIBLE else 0


for line in sys.stdin:
    question = json.loads(line)
    others = {"minimize": judge_schedule, "offers": judge_parts, "lags": judge_choices}
    others["buffers"] = judge_buffers
    answer = next((others[key] for key in question if key in others), judge)(**question)
    print(json.dumps(answer), flush=True)
