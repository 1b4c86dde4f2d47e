"""The model of buffers with gaps, shared offsets, pools and spills, for `cpsat_judge.py`."""

import itertools

HIGHEST = 200


def bytes_at(buffer, time):
    """The bytes that are live at a time, if any are."""
    kept = (gap[2:] for gap in buffer.gaps if gap[0] <= time < gap[1])
    low, high = next(kept, (0, buffer.size))
    return (low, high) if buffer.lower <= time < buffer.upper and low < high else None


def keep_in_order(model, first, second, conditions):
    """Under the conditions, one of two buffers with their offsets is below the other throughout."""
    (a, y), (b, other_y), is_below = first, second, model.new_bool_var("")
    for time in range(a.lower, a.upper):
        if (own := bytes_at(a, time)) and (other := bytes_at(b, time)):
            model.add(y + own[1] <= other_y + other[0]).only_enforce_if(is_below, *conditions)
            model.add(other_y + other[1] <= y + own[0]).only_enforce_if(~is_below, *conditions)


def build(model, case):
    """Adds all the constraints, and returns the cost."""
    peak, spilled, places = model.new_int_var(0, HIGHEST, ""), 0, []
    for index, buffer in enumerate(case.buffers):
        y = buffer.align * model.new_int_var(0, HIGHEST, "")
        pools, leader = [model.new_bool_var("") for _ in case.capacities], index
        (model.add_exactly_one if buffer.skip_cost is None else model.add_at_most_one)(pools)
        spilled += (buffer.skip_cost or 0) * (1 - sum(pools))
        if buffer.share_with is not None:
            other_y, other_pools, leader = places[buffer.share_with]
            for own, other in zip([y, *pools], [other_y, *other_pools], strict=True):
                model.add(own == other)
        for pool, (there, capacity) in enumerate(zip(pools, case.capacities, strict=True)):
            model.add(there <= (pool in (buffer.pools or [pool])))
            tops = [peak if capacity is None else capacity, buffer.max_y or HIGHEST]
            limits = [y >= (buffer.min_y or 0), *(y + buffer.size <= top for top in tops)]
            for limit in limits + ([] if buffer.pin is None else [y == buffer.pin]):
                model.add(limit).only_enforce_if(there)
            for block in (block for block in case.blocks if pool in (block.pools or [pool])):
                keep_in_order(model, (buffer, y), (block, block.pin), [there])
        places.append((y, pools, leader))
    for (a, own), (b, other) in itertools.combinations(zip(case.buffers, places, strict=True), 2):
        for both in zip(own[1], other[1], strict=True) if own[2] != other[2] else []:
            keep_in_order(model, (a, own[0]), (b, other[0]), both)
    cost = model.new_int_var(0, 10**6, "")
    model.add(cost == peak + spilled)
    return cost
