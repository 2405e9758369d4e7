"""Compares the clauses that sate exports with those of the encoder that is extracted from the proofs.

scripts/verify builds the three programs and runs this. The exit code is 1 if two formulas differ, or if the comparison
overlooks a frame axiom that was dropped on purpose.
"""

import argparse
import json
import random
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from normal_form import Clause, FluentLiteral, Task, exported_clauses, extracted_clauses, goal_of

ENCODINGS = ("classical", "explanatory", "forall")
PLAIN_OPTIONS = ("--quadratic", "--no-layers", "--no-mutexes", "--no-relevance")
# Two steps are the fewest that have a state between them. Random tasks are small, and take turns at more horizons.
FILE_HORIZON = 2
RANDOM_HORIZONS = (0, 1, 2, 3, 4)
MOST_SHOWN = 5

Member = TypeVar("Member")


def output(command: Sequence[object], given: str = "") -> str:
    words = list(map(str, command))
    run = subprocess.run(words, input=given, capture_output=True, encoding="utf-8", check=False)
    if run.returncode != 0:
        print(f"{' '.join(words)}: {run.stderr.strip()}", file=sys.stderr)
        sys.exit(2)
    return run.stdout


def written_for_encoder(task: Task) -> str:
    """In the format of print_clauses.ml."""

    def listed(members: Iterable[Member], write: Callable[[Member], str] = str) -> str:
        written = list(map(write, members))
        return " ".join([str(len(written)), *written])

    def literals(members: Iterable[FluentLiteral]) -> str:
        return listed(members, lambda literal: f"{literal[0]} {literal[1]:d}")

    actions = listed(task["actions"], lambda it: f"{literals(it['pre'])} {listed(it['add'])} {listed(it['del'])}")
    fluents = listed(range(len(task["fluents"])))
    return " ".join([fluents, listed(task["initial"]), actions, listed(goal_of(task), literals)])


def shown(clause: Clause) -> str:
    literals = (f"{'' if sign else '~'}{it.time}:{it.kind} {it.name}".rstrip() for it, sign in sorted(clause))
    return " | ".join(literals) or "the empty clause"


def differences(exported: set[Clause], extracted: set[Clause]) -> list[str]:
    return sorted([f"only sate has   {shown(clause)}" for clause in exported - extracted] +
                  [f"only Coq has    {shown(clause)}" for clause in extracted - exported])


def without_a_frame_axiom(dimacs: str, dice: random.Random) -> str:
    """A frame axiom is the only kind of clause that has fluents of two different times."""
    lines = dimacs.split("\n")
    comments = (line.split(" ") for line in lines[1:] if line.startswith("c "))
    times = {words[1]: words[2] for words in comments if words[2].endswith(":fluent")}
    frame_axioms = [place for place, line in enumerate(lines) if not line.startswith(("c ", "p ")) and
                    len({times[word] for word in line.replace("-", "").split() if word in times}) == 2]
    del lines[dice.choice(frame_axioms)]
    return "\n".join(lines)


@dataclass
class Comparison:
    encoder: Path
    formulas: int = 0
    clauses: int = 0
    drops_noticed: int = 0
    faults: int = 0
    example: str = ""

    def fault(self, title: str, details: Sequence[str]) -> None:
        self.faults += 1
        print("\n  ".join([f"FAILED: {title}", *details[:MOST_SHOWN]]))

    def compare(self, name: str, task: Task, horizon: int, export: Callable[[str], str]) -> None:
        written = written_for_encoder(task)
        for encoding in ENCODINGS:
            title = f"{name}, {encoding}, horizon {horizon}"
            no_ops = horizon if encoding == "classical" else 0
            dimacs = export(encoding)
            extracted = extracted_clauses(output([self.encoder, encoding, horizon], written), task)
            self.formulas += 1
            self.clauses += len(extracted)
            if found := differences(exported_clauses(dimacs, no_ops), extracted):
                self.fault(f"{title}: {len(found)} clauses differ", found)
            elif horizon > 0 and task["fluents"]:
                damaged = without_a_frame_axiom(dimacs, random.Random(title))
                self.expect_one_difference(title, differences(exported_clauses(damaged, no_ops), extracted))

    def expect_one_difference(self, title: str, found: Sequence[str]) -> None:
        if len(found) != 1:
            self.fault(f"{title}: dropping one frame axiom gave {len(found)} differences", found)
            return
        self.drops_noticed += 1
        self.example = self.example or f"{title}: {' '.join(found[0].split())}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sate", type=Path, required=True)
    parser.add_argument("--ground-task", type=Path, required=True)
    parser.add_argument("--encoder", type=Path, required=True)
    parser.add_argument("--seeds", type=int, required=True, help="the number of random tasks")
    parser.add_argument("files", type=Path, nargs="*", help="models or tasks without conditional effects")
    request = parser.parse_args()

    comparison = Comparison(request.encoder)
    for seed in range(request.seeds):
        command = [request.ground_task, "--seed", seed]
        horizon = RANDOM_HORIZONS[seed % len(RANDOM_HORIZONS)]
        comparison.compare(f"seed {seed}", json.loads(output(command)), horizon,
                           lambda encoding: output([*command, encoding, horizon]))
    for path in request.files:
        task: Task = json.loads(output([request.ground_task, path]))
        print(f"{path}: {len(task['fluents'])} fluents, {len(task['actions'])} actions", flush=True)
        command = [request.sate, "translate", path, "--to", "dimacs", "--steps", FILE_HORIZON, *PLAIN_OPTIONS]
        comparison.compare(str(path), task, FILE_HORIZON, lambda encoding: output([*command, "--encoding", encoding]))

    print(f"Compared {comparison.formulas:,} formulas with {comparison.clauses:,} clauses, "
          f"of {request.seeds} random tasks and {len(request.files)} files: {comparison.faults} failed.")
    print(f"A frame axiom that was dropped on purpose was found missing in {comparison.drops_noticed:,} of them. "
          f"For example:\n  {comparison.example}")
    return 1 if comparison.faults or not comparison.drops_noticed else 0


if __name__ == "__main__":
    sys.exit(main())
