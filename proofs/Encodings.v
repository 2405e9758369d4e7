(** STRIPS tasks, three encodings of them as clauses, and what is proved about those encodings.

    Read this file beside docs/encodings.md. It holds every definition that the theorems use, and it ends with the
    theorems. The other files are their proofs, which Coq checks, so that a reader need not. docs/proofs.md has the
    references, and says how the C++ is held to these definitions. *)
From Coq Require Export Arith Bool List Permutation.
Export ListNotations.

(** * Tasks and plans *)

Definition fluent := nat.
Definition state := fluent -> bool.

(** The literal [(f, true)] says that the fluent [f] holds, and [(f, false)] that it does not. *)
Definition literal := (fluent * bool)%type.
Definition opposite (l : literal) : literal := (fst l, negb (snd l)).
Definition holds (s : state) (l : literal) : Prop := s (fst l) = snd l.

Record action := { pre : list literal; adds : list fluent; deletes : list fluent }.

(** The goal is a conjunction of disjunctions. In plain STRIPS each disjunction is a single literal. *)
Record task := { fluents : list fluent; initial : list fluent; actions : list action; goal : list (list literal) }.

Definition member (x : nat) (xs : list nat) : bool := existsb (Nat.eqb x) xs.

Section Task.
  Variable T : task.

  (** Preconditions and goals speak only of the fluents that the task declares. *)
  Definition well_formed : bool :=
    forallb (fun l => member (fst l) (fluents T)) (flat_map pre (actions T) ++ concat (goal T)).

  (** From here on, an action is known by its place in the task's list. *)
  Definition action_at (a : nat) : action := nth a (actions T) {| pre := []; adds := []; deletes := [] |}.

  Definition start : state := fun f => member f (initial T).
  Definition applicable (s : state) (a : nat) : Prop :=
    a < length (actions T) /\ forall l, In l (pre (action_at a)) -> holds s l.
  Definition reaches_goal (s : state) : Prop := forall ls, In ls (goal T) -> exists l, In l ls /\ holds s l.

  (** An action deletes and then adds, so a fluent in both lists ends up true. *)
  Definition after (s : state) (a : nat) : state :=
    fun f => member f (adds (action_at a)) || (s f && negb (member f (deletes (action_at a)))).
  Definition result (s : state) (plan : list nat) : state := fold_left after plan s.

  Fixpoint executable (s : state) (plan : list nat) : Prop :=
    match plan with
    | [] => True
    | a :: rest => applicable s a /\ executable (after s a) rest
    end.

  Definition solves (plan : list nat) : Prop := executable start plan /\ reaches_goal (result start plan).

  (** A forall-step is a list of actions that can run in every order, and always to the same state. *)
  Definition forall_step (s : state) (step : list nat) : Prop :=
    forall order, Permutation step order -> executable s order /\ forall f, result s order f = result s step f.

  Fixpoint forall_steps (s : state) (steps : list (list nat)) : Prop :=
    match steps with
    | [] => True
    | step :: rest => forall_step s step /\ forall_steps (result s step) rest
    end.

  (** * Clauses *)

  (** At time [t]: the fluent [f] holds, the action [a] is taken, or the no-op is taken. *)
  Inductive variable := Fluent (t : nat) (f : fluent) | Action (t a : nat) | NoOp (t : nat).
  Definition clause := list (variable * bool).

  Definition satisfies (model : variable -> bool) (clauses : list clause) : Prop :=
    forall c, In c clauses -> exists x, In x c /\ model (fst x) = snd x.

  Definition at_time (t : nat) (l : literal) := (Fluent t (fst l), snd l).
  Definition taken (t a : nat) := (Action t a, true).
  Definition not_taken (t a : nat) := (Action t a, false).

  (** [for x of xs, ...] joins what each member of a list gives. *)
  Notation "'for' x 'of' xs , clauses" := (flat_map (fun x => clauses) xs) (at level 200, x name).
  Definition when (test : bool) (clauses : list clause) : list clause := if test then clauses else [].

  (** * The axioms *)

  Definition among (l : literal) : list literal -> bool := existsb (fun k => (fst l =? fst k) && eqb (snd l) (snd k)).
  Definition literals : list literal := for f of fluents T, [(f, true); (f, false)].

  (** An action whose preconditions contradict each other gets no variable. *)
  Definition contradictory (ls : list literal) : bool := existsb (fun l => among (opposite l) ls) ls.
  Definition candidates : list nat :=
    filter (fun a => negb (contradictory (pre (action_at a)))) (seq 0 (length (actions T))).

  (** The effects are the literals that an action makes true. *)
  Definition effects (a : nat) : list literal :=
    let it := action_at a in
    map (fun f => (f, true)) (adds it) ++
    map (fun f => (f, false)) (filter (fun f => negb (member f (adds it))) (deletes it)).
  Definition makes (l : literal) (a : nat) : bool := among l (effects a).

  (** An action disables another if it makes one of the other's preconditions false. *)
  Definition disables (a b : nat) : bool := existsb (fun l => makes (opposite l) a) (pre (action_at b)).

  Definition initial_axioms : list clause := for f of fluents T, [[at_time 0 (f, start f)]].
  Definition goal_axioms (t : nat) : list clause := map (map (at_time t)) (goal T).

  (** In the comments below, l' is the literal l at the next time. A precondition axiom is a -> l. *)
  Definition precondition_axioms (t : nat) : list clause :=
    for a of candidates, for l of pre (action_at a), [[not_taken t a; at_time t l]].

  (** An effect axiom is a -> l'. *)
  Definition effect_axioms (t : nat) : list clause :=
    for a of candidates, for l of effects a, [[not_taken t a; at_time (t + 1) l]].

  (** This says ~(~l & l'), that the literal does not become true. Each frame axiom adds exceptions to it. *)
  Definition not_made (t : nat) (l : literal) : clause := [at_time t l; at_time (t + 1) (opposite l)].

  (** A classical frame axiom is a -> ~(~l & l'), for the no-op and for each action that leaves l's fluent alone. *)
  Definition classical_frame_axioms (t : nat) : list clause :=
    for l of literals, ((NoOp t, false) :: not_made t l) ::
      for a of candidates, when (negb (makes l a || makes (opposite l) a)) [not_taken t a :: not_made t l].

  Definition at_least_one_axiom (t : nat) : list clause := [(NoOp t, true) :: map (taken t) candidates].

  (** An explanatory frame axiom says that ~l & l' implies some action that makes l. *)
  Definition explanatory_frame_axioms (t : nat) : list clause :=
    for l of literals, [not_made t l ++ map (taken t) (filter (makes l) candidates)].

  (** An exclusion axiom is ~(a & b), for two actions in conflict. *)
  Definition exclusion_axioms (conflict : nat -> nat -> bool) (t : nat) : list clause :=
    for a of candidates, for b of candidates, when (negb (a =? b) && conflict a b) [[not_taken t a; not_taken t b]].

  (** * The encoder and the decoder *)

  Inductive encoding := Classical | Explanatory | ForallStep.

  Definition step_axioms (e : encoding) (t : nat) : list clause :=
    precondition_axioms t ++ effect_axioms t ++
    match e with
    | Classical => classical_frame_axioms t ++ at_least_one_axiom t
    | Explanatory => explanatory_frame_axioms t ++ exclusion_axioms (fun _ _ => true) t
    | ForallStep => explanatory_frame_axioms t ++ exclusion_axioms disables t
    end.

  Definition encode (e : encoding) (horizon : nat) : list clause :=
    initial_axioms ++ (for t of seq 0 horizon, step_axioms e t) ++ goal_axioms horizon.

  (** A step is the actions that are true at its time. A linear encoding takes only the first of them. *)
  Definition decode_step (e : encoding) (model : variable -> bool) (t : nat) : list nat :=
    let chosen := filter (fun a => model (Action t a)) candidates in
    match e with ForallStep => chosen | _ => firstn 1 chosen end.

  Definition decode (e : encoding) (horizon : nat) (model : variable -> bool) : list (list nat) :=
    map (decode_step e model) (seq 0 horizon).
End Task.

(** * The theorems, which Theorems.v establishes *)

(** Each model decodes to a plan. Its steps can run in every order, and a linear plan fits within the horizon. *)
Definition soundness : Prop := forall T e horizon model,
  well_formed T = true -> satisfies model (encode T e horizon) ->
  let steps := decode T e horizon model in
  solves T (concat steps) /\ forall_steps T (start T) steps /\ (e <> ForallStep -> length (concat steps) <= horizon).

(** A plan with no more actions than the horizon gives a model of each encoding. *)
Definition completeness : Prop := forall T e horizon plan,
  solves T plan -> length plan <= horizon -> exists model, satisfies model (encode T e horizon).

(** A plan with no more forall-steps than the horizon gives a model of the forall-step encoding. *)
Definition forall_step_completeness : Prop := forall T horizon steps,
  solves T (concat steps) -> forall_steps T (start T) steps -> length steps <= horizon ->
  exists model, satisfies model (encode T ForallStep horizon).
