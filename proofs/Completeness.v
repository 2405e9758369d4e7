(** A plan gives a model. The model records the plan's states and steps, and does nothing once the plan has ended. A
    sequential plan is treated as one of forall-steps that hold one action each. *)
From Coq Require Import Lia.
From Sate Require Import Encodings Execution Meaning.

Section Task.
  Variable T : task.

  (** * The run of a plan *)

  Fixpoint visited (s : state) (steps : list (list nat)) (t : nat) : state :=
    match steps, t with
    | step :: rest, S earlier => visited (result T s step) rest earlier
    | _, _ => s
    end.

  Lemma visited_first s steps : visited s steps 0 = s.
  Proof. now destruct steps. Qed.

  Lemma visited_last steps : forall s t, length steps <= t -> visited s steps t = result T s (concat steps).
  Proof.
    induction steps as [| step rest IH]; intros s [| t] long; simpl in *; trivial; [lia |].
    rewrite result_app. apply IH. lia.
  Qed.

  Lemma visited_transition steps : forall s t, forall_steps T s steps ->
    transition T (visited s steps t) (nth t steps []) (visited s steps (t + 1)).
  Proof.
    induction steps as [| step rest IH]; intros s t parallel.
    - destruct t; simpl; split; unfold independent; simpl; tauto.
    - destruct parallel as [first later], t; simpl; [| now apply IH].
      rewrite visited_first. now apply forall_step_is_transition.
  Qed.

  (** * Its model *)

  Definition model_of (steps : list (list nat)) (v : variable) : bool :=
    match v with
    | Fluent t f => visited (start T) steps t f
    | Action t a => member a (nth t steps [])
    | NoOp t => length (nth t steps []) =? 0
    end.

  Definition fits (e : encoding) (step : list nat) : Prop := e = ForallStep \/ length step <= 1.

  Lemma single_action e step a b : fits e step -> e <> ForallStep -> In a step -> In b step -> a = b.
  Proof. destruct step as [| c [| d rest]]; intros [parallel | short]; simpl in *; lia || tauto. Qed.

  Lemma model_of_step e steps t : forall_steps T (start T) steps -> fits e (nth t steps []) ->
    satisfies (model_of steps) (step_axioms T e t).
  Proof.
    intros [needs effects causes apart]%(visited_transition steps _ t) shape.
    assert (picked : forall a, chosen (model_of steps) T t a <-> In a (nth t steps [])).
    { intros a. unfold chosen. simpl. rewrite member_spec. intuition eauto using applicable_is_candidate. }
    assert (explained : satisfies (model_of steps) (explanatory_frame_axioms T t)).
    { apply explanatory_frame_meaning. setoid_rewrite picked. exact causes. }
    unfold step_axioms. rewrite !satisfies_app, precondition_meaning, effect_meaning. setoid_rewrite picked.
    split; [intros a l listed; now apply needs |]. split; [exact effects |].
    destruct e; rewrite satisfies_app.
    - (* Classical: the cause of a change can only be the step's one action. *)
      rewrite classical_frame_meaning, at_least_one_meaning. setoid_rewrite picked. cbn [model_of].
      split.
      + intros l declared. split.
        * intros idle%Nat.eqb_eq%length_zero_iff_nil ends. rewrite idle in causes.
          now destruct (causes l declared ends) as [held | (b & [] & _)].
        * intros a listed spared _ ends. destruct (causes l declared ends) as [held | (b & cause & made)]; [trivial |].
          rewrite (single_action Classical _ a b shape) in spared; trivial; congruence.
      + destruct (nth t steps []); simpl; eauto.
    - split; [trivial |]. apply exclusion_meaning. setoid_rewrite picked.
      intros a b one other []. now apply (single_action Explanatory _ a b shape).
    - split; [trivial |]. apply exclusion_meaning. setoid_rewrite picked. exact apart.
  Qed.

  Lemma model_of_plan e horizon steps :
    solves T (concat steps) -> forall_steps T (start T) steps -> length steps <= horizon ->
    (forall t, fits e (nth t steps [])) -> satisfies (model_of steps) (encode T e horizon).
  Proof.
    intros [_ reached] parallel short shape. apply encode_meaning. unfold state_at. cbn [model_of].
    rewrite visited_first, visited_last by trivial. repeat split; auto using model_of_step.
  Qed.

  (** * Sequential plans *)

  Definition one_by_one (plan : list nat) : list (list nat) := map (fun a => [a]) plan.

  Lemma concat_one_by_one plan : concat (one_by_one plan) = plan.
  Proof. induction plan; simpl; congruence. Qed.

  Lemma one_by_one_fits e plan : forall t, fits e (nth t (one_by_one plan) []).
  Proof. induction plan; intros [| t]; simpl; trivial; right; simpl; lia. Qed.

  Lemma one_by_one_forall_steps plan : forall s, executable T s plan -> forall_steps T s (one_by_one plan).
  Proof.
    induction plan as [| a plan IH]; simpl; [trivial |]. intros s [ready later]. split; [| auto].
    intros order ->%Permutation_length_1_inv. simpl. auto.
  Qed.
End Task.

Lemma complete : completeness.
Proof.
  intros T e horizon plan solved short. exists (model_of T (one_by_one plan)). apply model_of_plan.
  - now rewrite concat_one_by_one.
  - apply one_by_one_forall_steps, solved.
  - unfold one_by_one. now rewrite map_length.
  - apply one_by_one_fits.
Qed.

Lemma forall_step_complete : forall_step_completeness.
Proof.
  intros T horizon steps solved parallel short. exists (model_of T steps). apply model_of_plan; trivial. now left.
Qed.
