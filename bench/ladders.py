#!/usr/bin/env python3
"""Writes ordinary models that are made large in one direction, with an expected.tsv, as a folder for bench/run."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


def names(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def tower(base: str, exponents: list[str]) -> str:
    return "exp(" * len(exponents) + base + "".join(f",{exponent})" for exponent in exponents)


def hashed(term: str, depth: int) -> str:
    return "h(" * depth + term + ")" * depth


def anb(types: str, knowledge: list[str], actions: list[str], goals: list[str]) -> str:
    return "\n".join(["Protocol: Ladder", f"Types: {types}", "Knowledge: " + ";\n".join(knowledge),
                      "Actions:", *actions, "Goals:", *goals, ""])


def spdl(roles: dict[str, list[str]], name: str = "ladder") -> str:
    bodies = (f"  role {role} {{\n" + "".join(f"    {line};\n" for line in lines) + "  }\n"
              for role, lines in roles.items())
    return f"protocol {name}({','.join(roles)}) {{\n{''.join(bodies)}}}\n"


def hlpsl(variables: str, alice: list[str], bob: list[str], labels: list[str]) -> str:
    """Two roles that share the key K, in three sessions. Each step is 'guard =|> effects', and each label a secret."""
    parameters = "A, B: agent, K: symmetric_key, Ka, Kb: public_key, Snd, Rcv: channel(dy)"

    def role(name: str, player: str, steps: list[str]) -> str:
        transitions = "".join(f"    {number + 1}. State = {number} /\\ {step} /\\ State' := {number + 1}\n"
                              for number, step in enumerate(steps))
        return (f"role {name}({parameters}) played_by {player} def=\n  local State: nat, {variables}\n"
                f"  init State := 0\n  transition\n{transitions}end role\n")

    goals = "".join(f"  secrecy_of {label}\n" for label in labels)
    return (f"{role('alice', 'A', alice)}{role('bob', 'B', bob)}"
            f"role session({parameters}) def=\n"
            "  composition alice(A,B,K,Ka,Kb,Snd,Rcv) /\\ bob(A,B,K,Ka,Kb,Snd,Rcv)\nend role\n"
            "role environment() def=\n  local C: channel(dy)\n"
            "  const a, b: agent, kab, kai, kib: symmetric_key, ka, kb, ki: public_key, g: text, h: hash_func,\n"
            f"        {','.join(labels)}: protocol_id\n"
            "  intruder_knowledge = {a, b, g, h, kai, kib, ka, kb, ki, inv(ki)}\n"
            "  composition session(a,b,kab,ka,kb,C,C) /\\ session(a,i,kai,ka,ki,C,C) /\\ session(i,b,kib,ki,kb,C,C)\n"
            f"end role\ngoal\n{goals}end goal\nenvironment()\n")


# A key that a group of agents shares.
def agents_anb(size: int) -> str:
    group = ",".join(["A", "B", *names("C", size - 2)])
    return anb(f"Agent {group}; Number N; Function sk", [f"{role}: {group},sk({group})" for role in "AB"],
               [f"A -> B: {{|N|}}sk({group})"], ["N secret between A,B"])


def agents_spdl(size: int) -> str:
    others = names("C", size - 2)
    message = f"{{n}}k({','.join(['A', 'B', *others])})"
    return spdl({"A": ["fresh n: Nonce", f"send_1(A,B,{message})", "claim(A,Secret,n)"],
                 "B": ["var n: Nonce", f"recv_1(A,B,{message})", "claim(B,Secret,n)", "claim(B,Niagree)"],
                 **{other: [] for other in others}})


# A nonce that is signed and handed on along a chain of roles.
def roles_spdl(size: int) -> str:
    roles = names("R", size)
    lines = {role: ["fresh n: Nonce" if role == roles[0] else "var n: Nonce"] for role in roles}
    for hop, (sender, receiver) in enumerate(zip(roles, roles[1:]), 1):
        event = f"_{hop}({sender},{receiver},{{{{t{hop},{','.join(roles)},n}}sk({sender})}}pk({receiver}))"
        lines[sender].append("send" + event)
        lines[receiver].append("recv" + event)
    lines[roles[0]].append(f"claim({roles[0]},Secret,n)")
    lines[roles[-1]].append(f"claim({roles[-1]},Nisynch)")
    return f"const {','.join(names('t', size))};\n{spdl(lines)}"


def roles_anb(size: int) -> str:
    roles = names("R", size)
    everyone, tags = ",".join(roles), ",".join(names("t", size))
    return anb(f"Agent {everyone}; Number N,{tags}; Function pk",
               [f"{role}: {everyone},{tags},pk,inv(pk({role}))" for role in roles],
               [f"{sender} -> {receiver}: {{{{t{hop},{everyone},N}}inv(pk({sender}))}}pk({receiver})"
                for hop, (sender, receiver) in enumerate(zip(roles, roles[1:]), 1)],
               [f"N secret between {everyone}", f"{roles[-1]} weakly authenticates {roles[0]} on N"])


# A key that is a power with many exponents.
def exponents_anb(size: int) -> str:
    nonces = names("N", size)
    return anb(f"Agent A,B; Number g,M,{','.join(nonces)}; Function sk", [f"{role}: A,B,g,sk(A,B)" for role in "AB"],
               [f"A -> B: {{|{','.join(nonces)}|}}sk(A,B)", f"B -> A: {{|M|}}{tower('g', nonces)}"],
               ["M secret between A,B"])


def untyped_anb(size: int) -> str:
    """The same, for a check in which each exponent takes any message."""
    return exponents_anb(size)


def exponents_hlpsl(size: int) -> str:
    nonces = names("N", size)
    new = [f"{nonce}'" for nonce in nonces]
    first = f"{{{'.'.join(new)}}}_K"
    return hlpsl(f"M, {', '.join(nonces)}: text",
                 ["Rcv(start) =|> " + "".join(f"{nonce} := new() /\\ " for nonce in new) + f"Snd({first})",
                  f"Rcv({{M'}}_{tower('g', nonces)}) =|> secret(M', s, {{A,B}})"],
                 [f"Rcv({first}) =|> M' := new() /\\ Snd({{M'}}_{tower('g', new)})"], ["s"])


# The Needham-Schroeder protocol, with many secrets that all depend on the responder's nonce.
def needham_schroeder(second: str, third: str, claims: list[str]) -> dict[str, list[str]]:
    first = "_1(A,B,{na,A}pk(B))"
    return {"A": ["fresh na: Nonce", "var nb: Nonce", f"send{first}", f"recv_2(B,A,{second})", f"send_3(A,B,{third})"],
            "B": ["var na: Nonce", "fresh nb: Nonce", f"recv{first}", f"send_2(B,A,{second})", f"recv_3(A,B,{third})",
                  *(f"claim(B,{claim})" for claim in claims)]}


def needham_schroeder_hlpsl(name: str, third: str, secrets: dict[str, str]) -> str:
    claims = " /\\ ".join(f"secret({value}, {label}, {{A,B}})" for label, value in secrets.items())
    received = third.replace("Nb", "Nb'")
    return hlpsl("Na, Nb: text",
                 ["Rcv(start) =|> Na' := new() /\\ Snd({Na'.A}_Kb)",
                  f"Rcv({{Na.Nb'{name}}}_Ka) =|> Snd({{{received}}}_Kb)"],
                 [f"Rcv({{Na'.A}}_Kb) =|> Nb' := new() /\\ Snd({{Na'.Nb'{name}}}_Ka)",
                  f"Rcv({{{third}}}_Kb) =|> {claims}"], list(secrets))


def needham_schroeder_anb(name: str, third: str, tags: list[str], goals: list[str]) -> str:
    known = ",".join(["A", "B", "pk", "h", *tags])
    return anb(f"Agent A,B; Number {','.join(['NA', 'NB', *tags])}; Function pk,h",
               [f"{role}: {known},inv(pk({role}))" for role in "AB"],
               ["A -> B: {NA,A}pk(B)", f"B -> A: {{NA,NB{name}}}pk(A)", f"A -> B: {{{third}}}pk(B)"], goals)


def claims_spdl(size: int) -> str:
    tags = names("c", size)
    roles = needham_schroeder("{na,nb}pk(A)", "{nb}pk(B)", [f"Secret,h(nb,{tag})" for tag in tags])
    return f"hashfunction h;\nconst {','.join(tags)};\n{spdl(roles)}"


def claims_anb(size: int) -> str:
    tags = names("c", size)
    return needham_schroeder_anb("", "NB", tags, [f"h(NB,{tag}) secret between A,B" for tag in tags])


def claims_hlpsl(size: int) -> str:
    secrets = {f"s{number}": "h(" + ".".join(["Nb", *("A" if bit == "0" else "B" for bit in f"{number:b}")]) + ")"
               for number in range(size)}
    return needham_schroeder_hlpsl("", "Nb", secrets)


# With Lowe's repair the same secrets are safe. In AnB every other goal is one of authentication.
def proofs_spdl(size: int) -> str:
    return claims_spdl(size).replace("{na,nb}", "{na,nb,B}")


def proofs_anb(size: int) -> str:
    tags = names("c", size)
    goals = ("h(NB,{}) secret between A,B", "B weakly authenticates A on h(NB,{})")
    return needham_schroeder_anb(",B", "NB", tags, [goals[number % 2].format(tag) for number, tag in enumerate(tags)])


def proofs_hlpsl(size: int) -> str:
    return claims_hlpsl(size).replace("Nb'}_Ka", "Nb'.B}_Ka")


# With Lowe's repair, and a long chain of hashes in the last message.
def depth_spdl(size: int) -> str:
    roles = needham_schroeder("{na,nb,B}pk(A)", f"{{{hashed('nb', size)}}}pk(B)", ["Secret,nb", "Nisynch"])
    return "hashfunction h;\n" + spdl(roles)


def depth_anb(size: int) -> str:
    return needham_schroeder_anb(",B", hashed("NB", size), [], ["NB secret between A,B", "B authenticates A on NB"])


def depth_hlpsl(size: int) -> str:
    return needham_schroeder_hlpsl(".B", hashed("Nb", size), {"s": "Nb"})


# A relay that forwards one message with a nonce of its own added, and then many answers. No variable has a type.
def relays_spdl(size: int) -> str:
    answers = names("x", size)
    client = ["fresh n, m: Nonce", "fresh f", f"var {','.join(answers)}", "send_0(A,B,{n,m}f(A,B))"]
    relay = ["fresh t: Nonce", f"var n,m,f,{','.join(answers)}", "recv_0(A,B,{n,m}f(A,B))",
             "send_!0(B,C,{n,m,t}f(B,C))"]
    for number, answer in enumerate(answers, 1):
        relay += [f"recv_!{number}(C,B,{{{answer}}}f(C,B))", f"send_{number}(B,A,{{{answer}}}f(B,A))"]
        client.append(f"recv_{number}(B,A,{{{answer}}}f(B,A))")
    return spdl({"A": [*client, "claim(A,Secret,n)", f"claim(A,Secret,{answers[-1]})"], "B": relay, "C": []})


def relays_hlpsl(size: int) -> str:
    answers = names("X", size)
    return hlpsl(f"N, M, T, {', '.join(answers)}: message",
                 ["Rcv(start) =|> N' := new() /\\ M' := new() /\\ Snd({N'.M'}_K) /\\ secret(N', s, {A,B})",
                  *(f"Rcv({{{answer}'}}_K) =|> Snd(h({answer}'))" for answer in answers)],
                 ["Rcv({N'.M'}_K) =|> T' := new() /\\ Snd({N'.M'.T'}_K)",
                  *(f"Rcv({{{answer}'}}_K) =|> Snd({{{answer}'}}_K)" for answer in answers)], ["s"])


# Many protocols in one file. None can finish, so the diagnosis has each of them to explain.
def protocols_spdl(size: int) -> str:
    def stuck(tag: str) -> str:
        first, third = f"_1(A,B,{{{tag},na,A}}pk(B))", f"_3(A,B,{{{tag},nb}}pk(B))"
        return spdl({"A": ["fresh na: Nonce", "var nb: Nonce", f"send{first}", f"recv_!2(B,A,{{{tag},na,nb}}k(A,B))",
                           f"send{third}", "claim(A,Secret,na)", "claim(A,Nisynch)"],
                     "B": ["var na: Nonce", "fresh nb: Nonce", f"recv{first}", f"send_!2(B,A,{{{tag},na,nb,B}}pk(A))",
                           f"recv{third}", "claim(B,Secret,nb)", "claim(B,Nisynch)"]}, f"p{tag}")

    tags = names("t", size)
    return f"usertype Tag;\nconst {','.join(tags)}: Tag;\n" + "".join(map(stuck, tags))


@dataclass(frozen=True)
class Ladder:
    model: Callable[[int], str]  # named DIRECTION_LANGUAGE
    sizes: tuple[int, ...]
    expected: str
    command: str = "check"

    def file(self, size: int) -> str:
        direction, language = self.model.__name__.split("_")
        return f"{direction}-{size}.{'AnB' if language == 'anb' else language}"


LADDERS = (
    Ladder(agents_anb, (4, 8, 16, 32), "no-attack"),
    Ladder(agents_spdl, (4, 8, 16, 32), "no-attack"),
    Ladder(roles_anb, (5, 10, 20, 30), "attack"),
    Ladder(roles_spdl, (5, 10, 20, 30), "no-attack"),
    Ladder(exponents_anb, (5, 10, 20, 40), "no-attack"),
    Ladder(untyped_anb, (2, 4, 6, 8), "no-attack", "check --untyped"),
    Ladder(exponents_hlpsl, (5, 10, 20, 40), "no-attack"),
    Ladder(claims_anb, (125, 250, 500, 990), "attack"),
    Ladder(claims_hlpsl, (125, 250, 500, 990), "attack"),
    Ladder(claims_spdl, (125, 250, 500, 990), "attack"),
    Ladder(proofs_anb, (125, 250, 500, 990), "no-attack"),
    Ladder(proofs_hlpsl, (125, 250, 500, 990), "no-attack"),
    Ladder(proofs_spdl, (125, 250, 500, 990), "no-attack"),
    Ladder(depth_anb, (60, 120, 240, 480), "no-attack"),
    Ladder(depth_hlpsl, (60, 120, 240, 480), "no-attack"),
    Ladder(depth_spdl, (60, 120, 240, 480), "no-attack"),
    Ladder(relays_hlpsl, (1, 2, 4, 8), "no-attack", "check --untyped"),
    Ladder(relays_spdl, (1, 2, 4, 8), "no-attack"),
    Ladder(protocols_spdl, (8, 15, 30, 60), "no-attack"),
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder: Path = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    rows = ["file\tcommand\texpect\n"]
    for ladder in LADDERS:
        for size in ladder.sizes:
            (folder / ladder.file(size)).write_text(ladder.model(size), encoding="utf-8")
            rows.append(f"{ladder.file(size)}\t{ladder.command}\t{ladder.expected}\n")
    (folder / "expected.tsv").write_text("".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
