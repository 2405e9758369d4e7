(** What running actions does to a state. Nothing here speaks of clauses.

    The central notion is [transition], which describes a step by its two ends and never runs it. The clauses of a step
    say that it is a transition. This file shows that the transitions are exactly the forall-steps. *)
From Coq Require Import Lia.
From Sate Require Import Encodings.

(** * Lists and literals *)

Lemma member_spec x xs : member x xs = true <-> In x xs.
Proof.
  unfold member. rewrite existsb_exists. split.
  - intros (y & listed & same%Nat.eqb_eq). now subst.
  - exists x. now rewrite Nat.eqb_refl.
Qed.

Lemma among_spec l ls : among l ls = true <-> In l ls.
Proof.
  unfold among. rewrite existsb_exists. split.
  - intros (k & listed & [same_fluent%Nat.eqb_eq same_sign%eqb_prop]%andb_prop).
    destruct l, k; simpl in *. now subst.
  - exists l. now rewrite Nat.eqb_refl, eqb_reflx.
Qed.

Lemma holds_opposite s l : holds s (opposite l) <-> ~ holds s l.
Proof. unfold holds. simpl. destruct (s (fst l)), (snd l); simpl; intuition congruence. Qed.

Lemma holds_or_not s l : holds s l \/ ~ holds s l.
Proof. unfold holds. destruct (bool_dec (s (fst l)) (snd l)); auto. Qed.

Lemma move_to_front (a : nat) step : In a step -> exists rest, Permutation step (a :: rest).
Proof.
  intros (front & back & ->)%in_split. exists (front ++ back). symmetry. apply Permutation_middle.
Qed.

Section Task.
  Variable T : task.

  (** * One action *)

  Lemma makes_spec l a : makes T l a =
    if snd l then member (fst l) (adds (action_at T a))
    else member (fst l) (deletes (action_at T a)) && negb (member (fst l) (adds (action_at T a))).
  Proof.
    apply eq_true_iff_eq. unfold makes, effects. rewrite among_spec, in_app_iff, !in_map_iff.
    setoid_rewrite filter_In. destruct l as [f []]; simpl; rewrite ?andb_true_iff, member_spec; split.
    - intros [(g & [= ->] & added) | (g & [=] & _)]. exact added.
    - eauto.
    - intros [(g & [=] & _) | (g & [= ->] & deleted)]. exact deleted.
    - eauto.
  Qed.

  (** A literal holds after an action that makes it, or that finds it true and does not make its opposite. *)
  Lemma holds_after s a l :
    holds (after T s a) l <-> makes T l a = true \/ (holds s l /\ makes T (opposite l) a = false).
  Proof.
    rewrite !makes_spec. unfold holds, after. destruct l as [f sign]; simpl.
    destruct sign, (member f (adds _)), (member f (deletes _)), (s f); simpl; intuition congruence.
  Qed.

  Lemma candidate_exists a : In a (candidates T) -> a < length (actions T).
  Proof. intros [listed%in_seq _]%filter_In. lia. Qed.

  Lemma applicable_is_candidate s a : applicable T s a -> In a (candidates T).
  Proof.
    intros [exists_ needs]. apply filter_In. split; [apply in_seq; lia |].
    apply negb_true_iff, not_true_is_false.
    intros (l & one%needs & other%among_spec%needs%holds_opposite)%existsb_exists. contradiction.
  Qed.

  (** * Several actions *)

  Lemma result_app s front back : result T s (front ++ back) = result T (result T s front) back.
  Proof. apply fold_left_app. Qed.

  Lemma executable_app front : forall s back,
    executable T s (front ++ back) <-> executable T s front /\ executable T (result T s front) back.
  Proof. induction front as [| a front IH]; intros; simpl; [| rewrite IH]; tauto. Qed.

  Lemma result_has_cause plan l : forall s,
    holds (result T s plan) l -> holds s l \/ exists a, In a plan /\ makes T l a = true.
  Proof.
    induction plan as [| a plan IH]; simpl; intros s ends; [auto |].
    destruct (IH _ ends) as [[made | [held _]]%holds_after | (b & listed & made)]; eauto.
  Qed.

  Lemma result_keeps plan l : forall s,
    (forall a, In a plan -> makes T (opposite l) a = false) ->
    holds s l \/ (exists a, In a plan /\ makes T l a = true) -> holds (result T s plan) l.
  Proof.
    induction plan as [| a plan IH]; simpl; intros s harmless cause.
    - now destruct cause as [held | (a & [] & _)].
    - apply IH; [auto |]. rewrite holds_after.
      destruct cause as [held | (b & [-> | listed] & made)]; eauto 6.
  Qed.

  Definition independent (step : list nat) : Prop :=
    forall a b, In a step -> In b step -> a <> b -> disables T a b = false.

  Lemma independent_executable step : forall s,
    NoDup step -> independent step -> (forall a, In a step -> applicable T s a) -> executable T s step.
  Proof.
    induction step as [| a step IH]; simpl; intros s distinct apart ready; [trivial |].
    apply NoDup_cons_iff in distinct as [once distinct]. split; [auto |].
    apply IH; [trivial | intros b c ? ?; apply apart; simpl; auto |].
    intros b listed. destruct (ready b) as [exists_ needs]; [auto |]. split; [trivial |].
    intros l needed. apply holds_after. right. split; [auto |]. apply not_true_is_false. intros undone.
    assert (harmless : disables T a b = false) by (apply apart; simpl; auto; congruence).
    apply not_true_iff_false in harmless. apply harmless, existsb_exists. eauto.
  Qed.

  (** * Transitions *)

  Record transition (s : state) (step : list nat) (s' : state) : Prop := {
    preconditions_hold : forall a, In a step -> applicable T s a;
    effects_hold : forall a l, In a step -> makes T l a = true -> holds s' l;
    changes_have_causes : forall l, In (fst l) (fluents T) ->
      holds s' l -> holds s l \/ exists a, In a step /\ makes T l a = true;
    none_disables : independent step
  }.

  (** Any action of a forall-step can come first, or last, or straight after any other. That gives each part in turn. *)
  Lemma forall_step_is_transition s step : forall_step T s step -> transition s step (result T s step).
  Proof.
    intros every_order. split.
    - intros a (rest & first)%move_to_front. apply (every_order _ first).
    - intros a l (rest & first)%move_to_front made.
      destruct (every_order (rest ++ [a])) as [_ same]; [now rewrite <- Permutation_cons_append |].
      unfold holds. rewrite <- same, result_app. apply holds_after. auto.
    - intros l _. apply result_has_cause.
    - intros a b (rest & first)%move_to_front listed different.
      apply (Permutation_in _ first) in listed as [same | (others & second)%move_to_front]; [contradiction |].
      destruct (every_order (a :: b :: others)) as [(_ & [_ needs] & _) _]; [now rewrite first, second |].
      apply not_true_is_false. intros (l & needed%needs & undone)%existsb_exists.
      apply (holds_opposite (after T s a) l); [apply holds_after |]; auto.
  Qed.

  (** A model says nothing of fluents that the task does not declare, so states are compared on the declared ones. *)
  Definition agree (r s : state) : Prop := forall f, In f (fluents T) -> r f = s f.

  Lemma read_is_declared l : well_formed T = true ->
    In l (flat_map pre (actions T) ++ concat (goal T)) -> In (fst l) (fluents T).
  Proof. unfold well_formed. rewrite forallb_forall. intros declared read. now apply member_spec, declared. Qed.

  Lemma applicable_agree r s a : well_formed T = true -> agree r s -> applicable T s a -> applicable T r a.
  Proof.
    intros formed same [exists_ needs]. split; [trivial |]. intros l needed.
    unfold holds. rewrite same; [now apply needs |].
    apply read_is_declared, in_or_app; [trivial | left]. apply in_flat_map. exists (action_at T a).
    split; [now apply nth_In | trivial].
  Qed.

  Lemma reaches_goal_agree r s : well_formed T = true -> agree r s -> reaches_goal T s -> reaches_goal T r.
  Proof.
    intros formed same reached ls wanted. destruct (reached ls wanted) as (l & listed & held).
    exists l. split; [trivial |]. unfold holds. rewrite same; [trivial |].
    apply read_is_declared, in_or_app; [trivial | right]. apply in_concat. eauto.
  Qed.

  (** In whatever order a transition runs, a fluent ends as in [s'] if some action makes it so, and otherwise stays. *)
  Lemma result_of_transition s step s' r order f : transition s step s' -> Permutation step order ->
    result T r order f = if existsb (makes T (f, s' f)) step then s' f else r f.
  Proof.
    intros moves permuted.
    assert (made_holds : forall a sign, In a order -> makes T (f, sign) a = true -> s' f = sign).
    { intros a sign listed. rewrite <- permuted in listed. exact (effects_hold _ _ _ moves a (f, sign) listed). }
    destruct (existsb _ step) eqn:made.
    - apply (result_keeps order (f, s' f)).
      + intros a listed. apply not_true_is_false. intros undone%made_holds; [| trivial]. now destruct (s' f).
      + right. apply existsb_exists in made as (a & listed & made). rewrite permuted in listed. eauto.
    - apply (result_keeps order (f, r f)); [| now left].
      intros a listed. apply not_true_is_false. intros undone. apply not_true_iff_false in made.
      apply made, existsb_exists. exists a. rewrite (made_holds a _ listed undone). now rewrite permuted.
  Qed.

  Lemma transition_is_forall_step s step s' r : well_formed T = true ->
    transition s step s' -> NoDup step -> agree r s -> forall_step T r step /\ agree (result T r step) s'.
  Proof.
    intros formed moves distinct same. split.
    - intros order permuted. split.
      + apply independent_executable.
        * now rewrite <- permuted.
        * intros a b. rewrite <- permuted. apply moves.
        * intros a. rewrite <- permuted. intros listed. apply (applicable_agree r s); trivial. now apply moves.
      + intros f. now rewrite !(result_of_transition s step s').
    - intros f declared. rewrite (result_of_transition s step s'); trivial.
      destruct (existsb _ step) eqn:made; [trivial |]. rewrite same; [| trivial].
      destruct (changes_have_causes _ _ _ moves (f, s' f) declared eq_refl) as [held | cause%existsb_exists];
        [exact held | congruence].
  Qed.
End Task.
