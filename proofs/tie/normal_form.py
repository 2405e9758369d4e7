"""Brings the clauses of sate and of the extracted encoder to one form, in which they must be equal.

This is the whole normalisation, which docs/proofs.md states in words:
1. A formula is a set of clauses, and a clause is a set of literals.
2. A variable is its kind, its time and its name. Variables that agree in all three are told apart by their order.
3. The export names no no-op. In the classical encoding they are its first unnamed variables, one for each step.
4. The other unnamed variables belong to the goals. They are eliminated by resolution, and the encoder is given the
   goals multiplied out. Neither step changes which states satisfy a goal.
"""

from collections import Counter
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple, TypedDict

FluentLiteral = tuple[int, bool]
Action = TypedDict("Action", {"name": str, "pre": list[FluentLiteral], "add": list[int], "del": list[int]})


class Condition(TypedDict):
    any: bool
    literals: list[FluentLiteral]
    parts: list["Condition"]


class Task(TypedDict):
    """What ground_task prints, after sate/task.hpp."""

    fluents: list[str]
    initial: list[int]
    actions: list[Action]
    goals: list[Condition]


class Variable(NamedTuple):
    kind: str
    time: int
    name: str
    namesakes_before: int


Clause = frozenset[tuple[Variable, bool]]
Disjunctions = set[frozenset[FluentLiteral]]
NumberedClauses = set[frozenset[int]]


def told_apart(descriptions: Iterable[tuple[str, int, str]]) -> list[Variable]:
    seen: Counter[tuple[str, int, str]] = Counter()
    variables = []
    for description in descriptions:
        variables.append(Variable(*description, seen[description]))
        seen[description] += 1
    return variables


def either(one: Disjunctions, other: Disjunctions) -> Disjunctions:
    return {left | right for left in one for right in other}


def any_of(alternatives: Iterable[Disjunctions]) -> Disjunctions:
    return reduce(either, alternatives, {frozenset()})


def multiplied_out(condition: Condition) -> Disjunctions:
    members = [{frozenset([(fluent, sign)])} for fluent, sign in condition["literals"]]
    members += map(multiplied_out, condition["parts"])
    if condition["any"]:
        # An alternative with an empty disjunction is false, and so adds nothing.
        return any_of(member for member in members if frozenset() not in member)
    return set().union(*members)


def goal_of(task: Task) -> Disjunctions:
    """An export asks for any one of the goals."""
    return any_of(map(multiplied_out, task["goals"]))


def eliminated(clauses: NumberedClauses, variable: int) -> NumberedClauses:
    """Davis and Putnam's rule. The result holds just where some value of the variable satisfies the clauses."""
    positive = {clause for clause in clauses if variable in clause}
    negative = {clause for clause in clauses if -variable in clause}
    resolvents = {(one - {variable}) | (other - {-variable}) for one in positive for other in negative}
    return (clauses - positive - negative) | resolvents


def exported_clauses(dimacs: str, no_ops: int) -> set[Clause]:
    described: dict[int, tuple[str, int, str]] = {}
    clauses: NumberedClauses = set()
    for line in dimacs.removesuffix("\n").split("\n")[1:]:
        if line.startswith("c "):
            _, number, time_and_kind, name = line.split(" ", 3)
            time, kind = time_and_kind.split(":")
            described[int(number)] = (kind, int(time), name)
        elif not line.startswith("p "):
            clauses.add(frozenset(map(int, line.split()[:-1])))
    unnamed = sorted({abs(literal) for clause in clauses for literal in clause} - described.keys())
    for step, no_op in enumerate(unnamed[:no_ops]):
        described[no_op] = ("no-op", step, "")
    clauses = reduce(eliminated, unnamed[no_ops:], clauses)
    numbers = sorted(described)
    variables = dict(zip(numbers, told_apart(described[number] for number in numbers)))
    return {frozenset((variables[abs(literal)], literal > 0) for literal in clause) for clause in clauses}


def extracted_clauses(printed: str, task: Task) -> set[Clause]:
    names = {"fluent": task["fluents"], "action": [action["name"] for action in task["actions"]], "no-op": [""]}
    clauses = [line.split() for line in printed.splitlines()]
    places = {}
    for word in {literal[1:] for clause in clauses for literal in clause}:
        kind, time, number = word.split(":")
        places[word] = (kind, int(time), int(number))
    words = sorted(places, key=places.__getitem__)
    described = ((kind, time, names[kind][number]) for kind, time, number in map(places.__getitem__, words))
    variables = dict(zip(words, told_apart(described)))
    return {frozenset((variables[literal[1:]], literal[0] == "+") for literal in clause) for clause in clauses}
