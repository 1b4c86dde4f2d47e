"""The published shops, as tables for the command and as models for CP-SAT."""

import json
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import cpsat
from .cpsat import Answer
from .harness import data, snugpack


@dataclass(frozen=True)
class Shop:
    """One line of a file of shops."""

    case: dict[str, Any]

    @property
    def name(self) -> str:
        return str(self.case["name"])

    @property
    def published(self) -> Answer:
        """The best known value and bound."""
        bound = self.case["lower_bound"] or 0
        return Answer(self.case["upper_bound"], bound, self.case["infeasible"], 0)

    def _is_on_machines(self) -> bool:
        modes = [mode for job in self.case["jobs"] for mode in job["modes"]]
        are_machines = all(it["capacity"] == 1 for it in self.case["resources"])
        return are_machines and all(len(mode["demands"]) == 1 for mode in modes)

    def _table(self) -> str:
        names = [f"r{index}" for index in range(len(self.case["resources"]))]
        is_tardiness, is_on_machines = self.case["minimize"] == "tardiness", self._is_on_machines()
        headings = ["id", "mode", "duration", "after", *(["machine"] if is_on_machines else names)]
        lines = [headings + ["due", "weight"] * is_tardiness]
        for index, job in enumerate(self.case["jobs"]):
            before = [lag[0] for lag in self.case["lags"] if lag[1:] == [index, "end-start", 0]]
            after = " ".join(f"j{earlier}" for earlier in before)
            for number, mode in enumerate(job["modes"]):
                demands = [mode["demands"].get(name[1:], 0) for name in names]
                uses = [f"m{key}" for key in mode["demands"]] if is_on_machines else demands
                price = [job.get("due"), job.get("weight", 1)] * is_tardiness
                lines.append([f"j{index}", str(number), mode["duration"], after, *uses, *price])
        return "".join(",".join(map(str, line)) + "\n" for line in lines)

    def question(self) -> tuple[list[object], str]:
        """The command that asks for the best schedule, and its input. Lags are left out."""
        command: list[object] = ["schedule", "-", "--minimize", self.case["minimize"]]
        for index, it in enumerate([] if self._is_on_machines() else self.case["resources"]):
            flag = "--resource" if it["renewable"] else "--budget"
            command += [flag, f"r{index}={it['capacity']}"]
        return command, self._table()

    def ours(self, seconds: float) -> Answer:
        """Snugpack's answer on one thread."""
        command, table = self.question()
        command += ["--time-limit", seconds, "--threads", 1]
        lags = [lag for lag in self.case["lags"] if lag[2] == "start-start"]
        links = [f"j{i},j{j},SS,{least}\n" for i, j, _, least in lags]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "links.csv"
            path.write_text("from,to,kind,min\n" + "".join(links))
            command += ["--links", path] if links else []
            return Answer.of(snugpack(*command, stdin=table).json)

    def peer(self, seconds: float) -> Answer:
        """CP-SAT's answer with one worker."""
        model, jobs = cpsat.new_model(), self.case["jobs"]
        horizon = sum(max(mode["duration"] for mode in job["modes"]) for job in jobs)
        horizon += sum(max(0, lag[3]) for lag in self.case["lags"])
        runs, uses = [], defaultdict(list)
        for job in jobs:
            start, end = (model.new_int_var(0, horizon, "") for _ in range(2))
            lengths = [mode["duration"] for mode in job["modes"]]
            length = model.new_int_var(min(lengths), max(lengths), "")
            runs.append(model.new_interval_var(start, length, end, ""))
            present = [model.new_bool_var("") for _ in lengths]
            model.add_exactly_one(present)
            for mode, there in zip(job["modes"], present, strict=True):
                model.add(length == mode["duration"]).only_enforce_if(there)
                run = model.new_optional_fixed_size_interval_var(start, mode["duration"], there, "")
                for resource, demand in mode["demands"].items():
                    uses[int(resource)].append((run, demand, there))
        for index, own in uses.items():
            resource = self.case["resources"][index]
            if not resource["renewable"]:
                model.add(sum(demand * there for _, demand, there in own) <= resource["capacity"])
            elif resource["capacity"] == 1 and all(demand == 1 for _, demand, _ in own):
                model.add_no_overlap([run for run, _, _ in own])
            else:
                demands = [demand for _, demand, _ in own]
                model.add_cumulative([run for run, _, _ in own], demands, resource["capacity"])
        for i, j, kind, least in self.case["lags"]:
            before = runs[i].end_expr() if kind == "end-start" else runs[i].start_expr()
            model.add(runs[j].start_expr() >= before + least)
        costs = [model.new_int_var(0, horizon, "") for _ in jobs]
        if self.case["minimize"] == "tardiness":
            for job, run, late in zip(jobs, runs, costs, strict=True):
                model.add(late >= run.end_expr() - job["due"])
            weights = [job.get("weight", 1) for job in jobs]
            model.minimize(sum(weight * late for weight, late in zip(weights, costs, strict=True)))
        else:
            model.add_max_equality(costs[0], [run.end_expr() for run in runs])
            model.minimize(costs[0])
        return cpsat.solve(model, seconds, 1)


def shops(name: str) -> list[Shop]:
    """The cases of one file."""
    lines = (data("shops") / f"{name}.jsonl").read_text().splitlines()
    return [Shop(json.loads(line)) for line in lines]
