(** Writes the encoder of Encodings.v as the OCaml module [Encoder]. Booleans, pairs and lists become OCaml's own.
    Numbers stay unary, so that no arithmetic is replaced by code that was not proved. *)
From Coq Require Import ExtrOcamlBasic.
From Sate Require Import Encodings.

Extraction "encoder.ml" well_formed encode.
