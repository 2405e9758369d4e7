(** The theorems of Encodings.v hold. Coq then lists each axiom and each admitted lemma that their proofs rest on, and
    scripts/verify fails unless there is none. *)
From Sate Require Import Encodings Soundness Completeness.

Theorem the_encodings_are_right : soundness /\ completeness /\ forall_step_completeness.
Proof. exact (conj sound (conj complete forall_step_complete)). Qed.

Print Assumptions the_encodings_are_right.
