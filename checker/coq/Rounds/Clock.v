(** Step 5 of the rule [rounds]: the working clock of a machine stands still during its breaks. *)

From Routeshop Require Import Consequences Times.

(** The time [t] on the clock, if each break [b] begins at [taken b]. *)
Definition clock (breaks : list pause) (taken : pause -> Z) (t : Z) : Z :=
  t - sum (fun b => Z.max 0 (Z.min (t - taken b) (duration b))) breaks.

Lemma clock_paused breaks taken x y : x <= y ->
  clock breaks taken y - clock breaks taken x = y - x - paused breaks taken x y.
Proof. unfold clock. intros. induction breaks; simpl; lia. Qed.

Lemma clock_later breaks early late t : (forall b, In b breaks -> early b <= late b) ->
  clock breaks early t <= clock breaks late t.
Proof. intros H. apply Z.sub_le_mono_l, sum_le. intros b ?%H. lia. Qed.

(** The starts [X] of an operation of time [p], on the clock: each break is over before it, or begins after it. *)
Fixpoint on_clock (breaks : list pause) (p : Z) (X : list interval) (gone : Z) : list interval :=
  match X, breaks with
  | [], _ => []
  | _, [] => moved (- gone) (- gone) X
  | _, b :: rest => on_clock rest p (clip X 0 (Some (latest b - duration b - p))) gone
                    ++ on_clock rest p (clip X (earliest b + duration b) None) (gone + duration b)
  end.

Lemma on_clock_has taken p t breaks : 0 <= t -> 0 <= p ->
  (forall b, In b breaks -> 0 <= duration b /\ earliest b <= taken b /\ taken b + duration b <= latest b /\
                            disjoint t p (taken b) (duration b)) ->
  forall X gone, has X t -> has (on_clock breaks p X gone) (clock breaks taken t - gone).
Proof.
  intros ? ?. unfold clock. induction breaks as [|b rest IH]; intros placed X gone there;
    (destruct X as [|i X]; [now destruct there as (? & ? & [] & _)|]); cbn [on_clock sum].
  - apply (moved_has _ _ _ _ _ _ there). lia.
  - specialize (IH ltac:(auto with datatypes)). destruct (placed b) as (? & ? & ? & [?|?]); [now left | |].
    + destruct (IH (clip (i :: X) 0 (Some (latest b - duration b - p))) gone) as (x & y & ? & ? & ?).
      { apply clip_has; auto. simpl. lia. }
      exists x, y. rewrite in_app_iff. split; [auto | destruct y; lia].
    + destruct (IH (clip (i :: X) (earliest b + duration b) None) (gone + duration b)) as (x & y & ? & ? & ?).
      { apply clip_has; auto. lia. }
      exists x, y. rewrite in_app_iff. split; [auto | destruct y; lia].
Qed.
