"""The model of a schedule with choices, for `cpsat_judge.py`."""

import itertools
from types import SimpleNamespace


def ways_of(model, case, job, x):
    """One literal for each mode, turn, pool and machine. At most one of them holds."""
    ways = []
    for index, mode in enumerate(job.modes):
        sizes = [(mode.w, mode.h), (mode.h, mode.w)][: 1 + job.turns]
        pools = mode.pools or range(len(case.heights))
        for (w, h), pool, machine in itertools.product(sizes, pools, mode.machines or [None]):
            there = model.new_bool_var("")
            span = model.new_optional_fixed_size_interval_var(x, w + case.gaps[0], there, "")
            ways.append(
                SimpleNamespace(
                    index=index, mode=mode, w=w, h=h if w else 0, pool=pool, machine=machine,
                    there=there, span=span, job=job,
                )
            )  # fmt: skip
    return ways


def place(model, case, job):
    """The variables of one job, within its own limits."""
    x, y, end = (model.new_int_var(0, most, "") for most in (case.horizon, 9, case.horizon))
    ways, placed = ways_of(model, case, job, x), model.new_bool_var("")
    model.add(sum(way.there for way in ways) == placed)
    model.add(placed >= (job.skip_cost is None))
    model.add(end == x + sum(way.w * way.there for way in ways))
    limits = [x >= job.release, x >= case.now if job.x is None else x == job.x]
    for limit in [*limits, end <= (job.deadline or case.horizon)]:
        model.add(limit).only_enforce_if(placed)
    for way in (way for way in ways if way.h and not case.cumulative):
        top = min(case.heights[way.pool], job.max_y or 9)
        rows = range(0, top - way.h + 1, job.align or 1)
        for row in range(10):
            if row not in rows or row < (job.min_y or 0) or job.y not in (None, row):
                model.add(y != row).only_enforce_if(way.there)
        way.rows = model.new_optional_fixed_size_interval_var(
            y, way.h + case.gaps[1], way.there, ""
        )
    return SimpleNamespace(x=x, y=y, end=end, ways=ways, placed=placed)


def price(model, case, job, at):
    """What one job costs."""
    waited, late = (model.new_int_var(0, case.horizon, "") for _ in range(2))
    model.add(waited >= at.x - job.release).only_enforce_if(at.placed)
    if job.due is not None:
        model.add(late >= at.end - job.due).only_enforce_if(at.placed)
    weight, stays = job.weight or 0, model.new_bool_var("")
    cost = (job.skip_cost or 0) * (1 - at.placed)
    cost += sum((way.mode.cost or 0) * way.there for way in at.ways)
    if job.hint:
        model.add_implication(stays, at.placed)
        model.add(at.x == job.hint.x).only_enforce_if(stays)
        for way in at.ways:
            if job.hint.mode not in (None, way.index) or job.hint.pool not in (None, way.pool):
                model.add_implication(stays, ~way.there)
            if job.hint.y is not None and way.h and not case.cumulative:
                model.add(at.y == job.hint.y).only_enforce_if(stays, way.there)
        cost += ((case.move_cost or 0) if job.move_cost is None else job.move_cost) * (1 - stays)
    if case.objective == "box":
        return at.end
    if "wait" in case.objective:
        return cost + weight * waited + (job.late_weight or 0) * late
    return cost + weight * late


def share(model, case, ways, capacity, demand, blocked):
    """One shared resource. Blocks are taken one step of time at a time."""
    ways = [way for way in ways if way.w and demand(way)]
    pinned = [way for way in ways if way.job.x is not None]
    for own, yields in ((pinned, True), (ways, False)):
        runs = [(way.span, demand(way)) for way in own]
        for time in range(case.horizon + 2):
            now = [it for it in case.blocks if 0 <= time - it.x < it.takes.w + case.gaps[0]]
            load = sum(blocked(it.takes) for it in now if not (yields and it.is_drain))
            room = capacity
            if not yields and any(it.is_drain for it in now):
                running = (it for it in pinned if 0 <= time - it.job.x < it.w + case.gaps[0])
                room = max(0, room - sum(map(demand, running)))
            if load:
                runs.append((model.new_fixed_size_interval_var(time, 1, ""), min(load, room)))
        model.add_cumulative([run for run, _ in runs], [load for _, load in runs], capacity)


def fill_pool(model, case, ways, pool):
    """Keeps the jobs of one pool apart, and off its blocks."""
    own, (gap_x, gap_y) = [way for way in ways if way.pool == pool and way.h], case.gaps

    def height(takes):
        return takes.h + gap_y if takes.h and pool in (takes.pools or [pool]) else 0

    if case.cumulative:
        share(model, case, own, case.heights[pool] + gap_y, lambda way: way.h + gap_y, height)
        return
    model.add_no_overlap_2d([way.span for way in own], [way.rows for way in own])
    for block in (block for block in case.blocks if height(block.takes)):
        met = [way for way in own if not block.is_drain or way.job.x is None]
        span = model.new_fixed_size_interval_var(block.x, block.takes.w + gap_x, "")
        rows = model.new_fixed_size_interval_var(block.y, height(block.takes), "")
        model.add_no_overlap_2d([span, *(it.span for it in met)], [rows, *(it.rows for it in met)])


def build(model, case):
    """Adds all the constraints, and returns the cost."""
    places = [place(model, case, job) for job in case.jobs]
    ways = [way for at in places for way in at.ways]
    for lag in case.lags:
        first, second = places[getattr(lag, "from")], places[lag.to]
        ends = zip((first, second), lag.kind or "FS", strict=True)
        before, after = (at.end if end == "F" else at.x for at, end in ends)
        model.add_implication(second.placed, first.placed)
        most = 999 if lag.max is None else lag.max
        model.add_linear_constraint(after - before, lag.min, most).only_enforce_if(second.placed)
    for at, total in enumerate(case.totals):
        model.add(sum(way.mode.amounts[at] * way.there for way in ways) <= total)
    for at, capacity in enumerate(case.capacities):
        demands = (lambda way, at=at: way.mode.demands[at], lambda it, at=at: it.demands[at])
        share(model, case, ways, capacity, *demands)
    for at in range(case.machines):
        holds = (lambda way, at=at: int(way.machine == at), lambda it, at=at: at in it.machines)
        share(model, case, ways, 1, *holds)
    for pool in range(len(case.heights)):
        fill_pool(model, case, ways, pool)
    prices = [price(model, case, job, at) for job, at in zip(case.jobs, places, strict=True)]
    cost = model.new_int_var(0, 10**6, "")
    if case.objective in ("wait", "tardiness", "cost"):
        model.add(cost == sum(prices))
    else:
        model.add_max_equality(cost, prices)
    return cost
