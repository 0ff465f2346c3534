(** Turns the audited functions into OCaml. Integers become Zarith's, by the directives of Coq's own library. *)
(** The Makefile lets no other kind of line stand here. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
Require Routeshop.Audit.

Extraction Blacklist List Int Bool Nat.
Set Warnings "-extraction-opaque-accessed".
Separate Extraction Routeshop.Audit.check_schedule Routeshop.Audit.check_bound Routeshop.Audit.check_impossible.
