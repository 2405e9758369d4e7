(** What each family of axioms says about a model, in terms of its states and its actions and no longer of clauses. Each
    lemma is an equivalence: soundness uses one direction, and completeness the other. *)
From Sate Require Import Encodings Execution.

Section Model.
  Variable model : variable -> bool.

  Definition state_at (t : nat) : state := fun f => model (Fluent t f).

  (** * Lists of clauses *)

  Definition true_clause (c : clause) : Prop := exists x, In x c /\ model (fst x) = snd x.

  Lemma true_clause_nil : true_clause [] <-> False.
  Proof. firstorder. Qed.

  Lemma true_clause_cons x c : true_clause (x :: c) <-> model (fst x) = snd x \/ true_clause c.
  Proof. unfold true_clause. simpl. split; [intros (y & [-> | ?] & ?) | intros [? | (y & ? & ?)]]; eauto. Qed.

  Lemma true_clause_unless v c : true_clause ((v, false) :: c) <-> (model v = true -> true_clause c).
  Proof. rewrite true_clause_cons. simpl. destruct (model v); intuition congruence. Qed.

  Lemma true_clause_map {A} (name : A -> variable * bool) xs :
    true_clause (map name xs) <-> exists x, In x xs /\ model (fst (name x)) = snd (name x).
  Proof.
    unfold true_clause. setoid_rewrite in_map_iff. split; [intros (y & (x & <- & ?) & ?) | intros (x & ? & ?)]; eauto.
  Qed.

  Lemma satisfies_cons c cs : satisfies model (c :: cs) <-> true_clause c /\ satisfies model cs.
  Proof. unfold satisfies, true_clause. simpl. split; [auto | intros [? ?] d [<- | ?]; auto]. Qed.

  Lemma satisfies_one c : satisfies model [c] <-> true_clause c.
  Proof. rewrite satisfies_cons. firstorder. Qed.

  Lemma satisfies_app cs ds : satisfies model (cs ++ ds) <-> satisfies model cs /\ satisfies model ds.
  Proof. unfold satisfies. setoid_rewrite in_app_iff. firstorder. Qed.

  Lemma satisfies_for {A} (clauses : A -> list clause) xs :
    satisfies model (flat_map clauses xs) <-> forall x, In x xs -> satisfies model (clauses x).
  Proof. unfold satisfies. setoid_rewrite in_flat_map. split; [eauto | intros all c (x & ? & ?); eauto]. Qed.

  Lemma satisfies_when test cs : satisfies model (when test cs) <-> (test = true -> satisfies model cs).
  Proof. destruct test; simpl; [tauto | split; [discriminate | intros _ c []]]. Qed.

  Lemma true_clause_at t l : true_clause [at_time t l] <-> holds (state_at t) l.
  Proof. rewrite true_clause_cons, true_clause_nil. unfold holds, state_at. simpl. tauto. Qed.

  Lemma true_clause_not_made t l c : true_clause (not_made t l ++ c) <->
    (holds (state_at (t + 1)) l -> holds (state_at t) l \/ true_clause c).
  Proof.
    simpl. rewrite !true_clause_cons. unfold holds, state_at. simpl.
    destruct (model (Fluent (t + 1) (fst l))), (snd l); simpl; intuition congruence.
  Qed.

  (** * The families *)

  Variable T : task.

  Definition chosen (t a : nat) : Prop := In a (candidates T) /\ model (Action t a) = true.

  Lemma in_literals l : In l (literals T) <-> In (fst l) (fluents T).
  Proof.
    unfold literals. rewrite in_flat_map. split.
    - now intros (f & declared & [<- | [<- | []]]).
    - destruct l as [f []]; exists f; simpl; auto.
  Qed.

  Lemma initial_meaning : satisfies model (initial_axioms T) <-> agree T (start T) (state_at 0).
  Proof.
    unfold initial_axioms. rewrite satisfies_for. setoid_rewrite satisfies_one. setoid_rewrite true_clause_at.
    split; intros same f declared; symmetry; now apply same.
  Qed.

  Lemma goal_meaning t : satisfies model (goal_axioms T t) <-> reaches_goal T (state_at t).
  Proof.
    split.
    - intros all ls wanted. apply (true_clause_map (at_time t)), all, in_map, wanted.
    - intros reached c (ls & <- & wanted)%in_map_iff. apply (true_clause_map (at_time t)), reached, wanted.
  Qed.

  (** Preconditions and effects have one shape: each chosen action implies some literals at some time. *)
  Lemma implication_meaning t time (implied : nat -> list literal) :
    satisfies model
      (flat_map (fun a => flat_map (fun l => [[not_taken t a; at_time time l]]) (implied a)) (candidates T)) <->
    forall a l, chosen t a -> In l (implied a) -> holds (state_at time) l.
  Proof.
    rewrite satisfies_for. setoid_rewrite satisfies_for. setoid_rewrite satisfies_one.
    unfold not_taken. setoid_rewrite true_clause_unless. setoid_rewrite true_clause_at. firstorder.
  Qed.

  Lemma precondition_meaning t : satisfies model (precondition_axioms T t) <->
    forall a l, chosen t a -> In l (pre (action_at T a)) -> holds (state_at t) l.
  Proof. apply implication_meaning. Qed.

  Lemma effect_meaning t : satisfies model (effect_axioms T t) <->
    forall a l, chosen t a -> makes T l a = true -> holds (state_at (t + 1)) l.
  Proof. unfold makes. setoid_rewrite among_spec. apply implication_meaning. Qed.

  Definition held_before (t : nat) (l : literal) : Prop := holds (state_at (t + 1)) l -> holds (state_at t) l.

  Lemma classical_frame_meaning t : satisfies model (classical_frame_axioms T t) <->
    forall l, In (fst l) (fluents T) ->
      (model (NoOp t) = true -> held_before t l) /\
      (forall a, chosen t a -> makes T l a = false -> makes T (opposite l) a = false -> held_before t l).
  Proof.
    assert (unchanged : forall l, true_clause (not_made t l) <-> held_before t l).
    { intros l. rewrite <- (app_nil_r (not_made t l)), true_clause_not_made, true_clause_nil.
      unfold held_before. tauto. }
    unfold classical_frame_axioms, not_taken. rewrite satisfies_for. setoid_rewrite in_literals.
    setoid_rewrite satisfies_cons at 1. setoid_rewrite satisfies_for. setoid_rewrite satisfies_when.
    setoid_rewrite satisfies_one. setoid_rewrite true_clause_unless. setoid_rewrite unchanged.
    setoid_rewrite negb_true_iff. setoid_rewrite orb_false_iff.
    split; intros all l declared; destruct (all l declared) as [idle busy]; split; trivial.
    - intros a [? ?]. eauto.
    - intros a ? [? ?] ?. now apply (busy a).
  Qed.

  Lemma at_least_one_meaning t :
    satisfies model (at_least_one_axiom T t) <-> model (NoOp t) = true \/ exists a, chosen t a.
  Proof. unfold at_least_one_axiom. now rewrite satisfies_one, true_clause_cons, true_clause_map. Qed.

  Lemma explanatory_frame_meaning t : satisfies model (explanatory_frame_axioms T t) <->
    forall l, In (fst l) (fluents T) ->
      holds (state_at (t + 1)) l -> holds (state_at t) l \/ exists a, chosen t a /\ makes T l a = true.
  Proof.
    assert (cause : forall l, true_clause (map (taken t) (filter (makes T l) (candidates T))) <->
                              exists a, chosen t a /\ makes T l a = true).
    { intros l. rewrite true_clause_map. setoid_rewrite filter_In. firstorder. }
    unfold explanatory_frame_axioms. rewrite satisfies_for. setoid_rewrite in_literals. setoid_rewrite satisfies_one.
    setoid_rewrite true_clause_not_made. now setoid_rewrite cause.
  Qed.

  Lemma exclusion_meaning conflict t : satisfies model (exclusion_axioms T conflict t) <->
    forall a b, chosen t a -> chosen t b -> a <> b -> conflict a b = false.
  Proof.
    unfold exclusion_axioms, not_taken. rewrite satisfies_for. setoid_rewrite satisfies_for.
    setoid_rewrite satisfies_when. setoid_rewrite satisfies_one.
    do 2 setoid_rewrite true_clause_unless. setoid_rewrite true_clause_nil.
    setoid_rewrite andb_true_iff. setoid_rewrite negb_true_iff. setoid_rewrite Nat.eqb_neq. split.
    - intros all a b [? ?] [? ?] ?. apply not_true_is_false. intros ?. now apply (all a) with b.
    - intros all a ? b ? [? clash] ? ?. now rewrite all in clash.
  Qed.

  Lemma encode_meaning e horizon : satisfies model (encode T e horizon) <->
    agree T (start T) (state_at 0) /\ (forall t, t < horizon -> satisfies model (step_axioms T e t)) /\
    reaches_goal T (state_at horizon).
  Proof.
    unfold encode. rewrite !satisfies_app, initial_meaning, goal_meaning, satisfies_for. setoid_rewrite in_seq.
    simpl. intuition.
  Qed.
End Model.
