(** A model decodes to a plan. The clauses of each time make its decoded step a transition between two states of the
    model, and by induction the plan passes through those states. *)
From Coq Require Import Lia.
From Sate Require Import Encodings Execution Meaning.

Section Model.
  Variable T : task.
  Variable model : variable -> bool.

  (** * The decoder *)

  Lemma decoded_forall t a : In a (decode_step T ForallStep model t) <-> chosen model T t a.
  Proof. apply filter_In. Qed.

  Lemma decoded_linear e t : e <> ForallStep ->
    (decode_step T e model t = [] /\ forall a, ~ chosen model T t a) \/
    (exists a, decode_step T e model t = [a] /\ chosen model T t a).
  Proof.
    intros linear. setoid_rewrite <- decoded_forall.
    replace (decode_step T e model t) with (firstn 1 (decode_step T ForallStep model t)) by now destruct e.
    destruct (decode_step T ForallStep model t) as [| a rest]; simpl; [left | right]; eauto.
  Qed.

  Lemma decoded_is_chosen e t a : In a (decode_step T e model t) -> chosen model T t a.
  Proof.
    rewrite <- decoded_forall. unfold decode_step. destruct e, (filter _ _); simpl; tauto.
  Qed.

  Lemma decoded_distinct e t : NoDup (decode_step T e model t).
  Proof.
    assert (distinct : NoDup (decode_step T ForallStep model t)) by apply NoDup_filter, NoDup_filter, seq_NoDup.
    unfold decode_step in *. destruct e, (filter _ _); trivial; simpl; repeat constructor; auto.
  Qed.

  Lemma linear_plan_length e times : e <> ForallStep ->
    length (concat (map (decode_step T e model) times)) <= length times.
  Proof.
    intros linear. induction times as [| t times IH]; [trivial |]. cbn [map concat].
    destruct (decoded_linear e t linear) as [[-> _] | (a & -> & _)]; simpl; lia.
  Qed.

  (** * One step *)

  Lemma decoded_step_explains e t l : satisfies model (step_axioms T e t) -> In (fst l) (fluents T) ->
    holds (state_at model (t + 1)) l ->
    holds (state_at model t) l \/ exists a, In a (decode_step T e model t) /\ makes T l a = true.
  Proof.
    unfold step_axioms. rewrite !satisfies_app, effect_meaning. intros (_ & effects & rest) declared ends.
    destruct e; apply satisfies_app in rest as [frame choice].
    - (* Classical: the frame axioms of the first chosen action, or of the no-op, settle the next state. *)
      rewrite classical_frame_meaning in frame. destruct (frame l declared) as [idle busy].
      apply at_least_one_meaning in choice.
      destruct (decoded_linear Classical t) as [[-> none] | (a & -> & first)]; [discriminate | |].
      + left. destruct choice as [no_op | (a & []%none)]. now apply idle.
      + destruct (makes T l a) eqn:made; [right; exists a; simpl; auto | left].
        apply (busy a); trivial. apply not_true_is_false. now intros undone%(effects a _ first)%holds_opposite.
    - (* Explanatory: the cause of a change is chosen, and exclusion leaves no chosen action but the first. *)
      rewrite explanatory_frame_meaning in frame. rewrite exclusion_meaning in choice.
      destruct (frame l declared ends) as [held | (b & cause & made)]; [now left | right].
      destruct (decoded_linear Explanatory t) as [[_ none] | (a & -> & first)];
        [discriminate | now apply none in cause |].
      exists b. simpl. destruct (Nat.eq_dec a b) as [same | different]; [auto |].
      discriminate (choice a b first cause different).
    - rewrite explanatory_frame_meaning in frame. setoid_rewrite decoded_forall. auto.
  Qed.

  Lemma decoded_step_independent e t : satisfies model (step_axioms T e t) -> independent T (decode_step T e model t).
  Proof.
    assert (linear : e <> ForallStep -> independent T (decode_step T e model t)).
    { intros [[-> _] | (c & -> & _)]%(decoded_linear e t) a b; simpl; intuition congruence. }
    destruct e; [intros _; now apply linear .. |].
    unfold step_axioms. rewrite !satisfies_app, exclusion_meaning. intros (_ & _ & _ & apart) a b.
    rewrite !decoded_forall. apply apart.
  Qed.

  Lemma decoded_step_is_transition e t : satisfies model (step_axioms T e t) ->
    transition T (state_at model t) (decode_step T e model t) (state_at model (t + 1)).
  Proof.
    intros clauses. pose proof clauses as (needs & (effects & _)%satisfies_app)%satisfies_app.
    rewrite precondition_meaning in needs. rewrite effect_meaning in effects. split.
    - intros a picked%decoded_is_chosen. split; [apply candidate_exists, picked | eauto].
    - intros a l picked%decoded_is_chosen. now apply effects.
    - intros l. now apply decoded_step_explains.
    - now apply decoded_step_independent.
  Qed.

  (** * All steps *)

  Lemma decoded_steps_run e : well_formed T = true -> forall count first r,
    (forall t, t < first + count -> satisfies model (step_axioms T e t)) -> agree T r (state_at model first) ->
    let steps := map (decode_step T e model) (seq first count) in
    forall_steps T r steps /\ executable T r (concat steps) /\
    agree T (result T r (concat steps)) (state_at model (first + count)).
  Proof.
    intros formed. induction count as [| count IH]; intros first r clauses same; cbn [seq map concat forall_steps].
    - rewrite Nat.add_0_r. simpl. auto.
    - assert (now : satisfies model (step_axioms T e first)) by (apply clauses; lia).
      destruct (transition_is_forall_step T _ _ _ r formed (decoded_step_is_transition e first now)
                  (decoded_distinct e first) same) as [every_order next].
      rewrite Nat.add_1_r in next. rewrite <- Nat.add_succ_comm in *.
      destruct (IH (S first) _ clauses next) as (later_steps & runs & ends).
      rewrite executable_app, result_app. destruct (every_order _ (Permutation_refl _)). auto.
  Qed.
End Model.

Lemma sound : soundness.
Proof.
  intros T e horizon model formed (begins & clauses & reached)%encode_meaning.
  destruct (decoded_steps_run T model e formed horizon 0 (start T) clauses begins) as (parallel & runs & ends).
  repeat split; trivial.
  - now apply (reaches_goal_agree T _ (state_at model horizon)).
  - intros linear. rewrite <- (seq_length horizon 0) at 2. now apply linear_plan_length.
Qed.
