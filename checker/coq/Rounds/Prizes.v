(** Steps 6 and 7 of the rule [rounds]: the most that a row of jobs can collect in one round. A hint does the search
    and hands over its labels. These need only be closed under putting one more job in front. *)

From Routeshop Require Import Spec Lists Times.
Import Day.

(** An open job, with its start times on the working clock and the least of them. *)
Record stop := { id : Z; lies : vertex; work : Z; worth : Z; soonest : Z; openings : list interval }.
Record round := { base : vertex; leave : Z; home : option Z; stops : list stop; most : Z }.

(** Work starts in [place] by [due], the jobs from there on are worth [prize], and any that is [open] may come before.
    [onward j z] is the number of a label that dominates the one with job [j] in front and the prize [z]. *)
Record label := { place : vertex; due : option Z; prize : Z; open : Z -> bool; onward : Z -> Z -> Z }.
Record labels := { label_count : Z; label_at : Z -> label }.

Definition round_eq_dec (a b : round) : {a = b} + {a <> b}.
Proof. repeat (apply Z.eq_dec || apply list_eq_dec || decide equality). Defined.

Section Prizes.
Variables (d : vertex -> vertex -> Z) (r : round).

Definition plain_test : bool :=
  match home r with
  | None => false
  | Some back =>
    (0 <=? most r) && forallb (fun x =>
      (back - leave r - d (lies x) (base r) <=? most r) && (worth x <=? work x + d (base r) (lies x))
      && forallb (fun y => (id y =? id x) || (worth x <=? work x + d (lies y) (lies x))) (stops r)) (stops r)
  end.

Definition fits (v : vertex) (t : option Z) (x : stop) : bool := upto (soonest x + work x + d (lies x) v) t.

Definition dominates (H : labels) (k : Z) (v : vertex) (t : option Z) (z : Z) (rest : list stop) : bool :=
  below (label_count H) k &&
  let l := label_at H k in
  (place l =? v) && (z <=? prize l) && match t with Some t => upto t (due l) | None => if due l then false else true end
  && forallb (fun y => open l (id y)) rest.

Definition closed (H : labels) (l : label) : bool :=
  let before := filter (fun x => open l (id x) && fits (place l) (due l) x) (stops r) in
  (prize l <=? most r) && forallb (fun x =>
    let t := highest (soonest x) (clip (openings x) (soonest x) (plus (due l) (- work x - d (lies x) (place l)))) in
    let z := prize l + worth x in
    let rest := filter (fun y => negb (id y =? id x) && fits (lies x) t y) before in
    (z + sum worth rest <=? most r) || dominates H (onward l (id x) z) (lies x) t z rest) before.

Definition check_labels (H : labels) : bool :=
  dominates H 0 (base r) (home r) 0 (stops r) && forallb (fun k => closed H (label_at H k)) (range 0 (label_count H)).

(** Job [j] is the stop [at_ j] and starts at [w j]. A row lists its jobs from the last to the first. *)
Variables (at_ : Z -> stop) (w : Z -> Z).

Definition arrives (j : Z) (v : vertex) : Z := w j + work (at_ j) + d (lies (at_ j)) v.
Definition follows (a b : Z) : Prop := a <> b /\ arrives b (lies (at_ a)) <= w a.

Record visited (j : Z) : Prop := {
  is_stop : In (at_ j) (stops r);
  has_id : id (at_ j) = j;
  is_open : has (openings (at_ j)) (w j) /\ soonest (at_ j) <= w j;
  is_reached : leave r + d (base r) (lies (at_ j)) <= w j;
  is_left : upto (arrives j (base r)) (home r) = true
}.

Notation collected := (sum (fun j => worth (at_ j))).

Theorem plain_test_sound row : plain_test = true ->
  StronglySorted follows row -> Forall visited row -> collected row <= most r.
Proof.
  unfold plain_test. destruct (home r) as [back|] eqn:E; [|easy]. intros [? all]%andb_prop sorted valid.
  assert (match row with [] => True | a :: _ => collected row <= w a + work (at_ a) - leave r end) as paid.
  { induction sorted as [|a rest _ IH first]; [easy|]. inversion_clear valid as [|? ? [there same _ ? _] others].
    specialize (IH others). apply (all_true all), andb_prop in there as [? cheap].
    destruct rest as [|b rest]; [simpl; lia|]. inversion_clear first as [|? ? [? ?] _].
    inversion_clear others as [|? ? [?%(all_true cheap) ? _ _ _] _]. unfold arrives in *. simpl in *. lia. }
  destruct valid as [|a rest [[? _]%(all_true all)%andb_prop _ _ _ left] _]; [simpl; lia|].
  rewrite E in left. unfold arrives in left. simpl in *. lia.
Qed.

Theorem check_labels_sound H row : check_labels H = true -> (forall x, In x (stops r) -> 0 <= worth x) ->
  StronglySorted follows row -> Forall visited row -> collected row <= most r.
Proof.
  intros [first all]%andb_prop nonneg sorted valid. rewrite Forall_forall in valid.
  enough (forall k v t z rest, dominates H k v t z rest = true ->
            (forall j, In j row -> In (at_ j) rest /\ upto (arrives j v) t = true) -> z + collected row <= most r)
              as bound.
  { apply (bound _ _ _ _ _ first). now intros j []%valid. }
  clear first. induction sorted as [|a row sorted IH earlier]; intros k v t z rest;
    intros [known [[[<-%Z.eqb_eq gain%Z.leb_le]%andb_prop later]%andb_prop opened]%andb_prop]%andb_prop ahead;
    (assert (closed H (label_at H k) = true) as [small%Z.leb_le steps]%andb_prop
      by (apply (all_in_range all); clear - known; unfold below in known; lia)); [simpl; lia|].
  set (l := label_at H k) in *. set (before := filter _ (stops r)) in steps. rewrite Forall_forall in earlier.
  assert (forall j, In j (a :: row) -> upto (arrives j (place l)) (due l) = true) as in_time.
  { intros j [_ early]%ahead. clear - early later. destruct t, (due l); simpl in *; lia. }
  assert (forall j v t, In j (a :: row) -> upto (arrives j v) t = true -> fits v t (at_ j) = true) as fitting.
  { intros j v' t' [_ _ [_ soon] _ _]%valid. clear - soon. unfold fits, arrives. destruct t'; simpl; lia. }
  assert (forall j, In j (a :: row) -> In (at_ j) before) as listed.
  { intros j there. apply filter_In. split; [now apply valid|]. rewrite fitting by auto.
    now rewrite (all_true opened _ (proj1 (ahead j there))). }
  pose proof (all_true steps _ (listed a (in_eq _ _))) as step. cbv beta zeta in step.
  set (t' := highest _ _) in step. set (rest' := filter _ before) in step.
  assert (upto (w a) t' = true) as latest.
  { destruct (valid a (in_eq _ _)) as [_ _ [] _ _]. apply highest_ge, clip_has; auto.
    generalize (in_time a (in_eq _ _)). clear. unfold arrives. destruct (due l); simpl; lia. }
  assert (forall j, In j row -> In (at_ j) rest' /\ upto (arrives j (lies (at_ a))) t' = true) as next.
  { intros j there. destruct (earlier j there) as [differ soon].
    assert (upto (arrives j (lies (at_ a))) t' = true) by (clear - soon latest; destruct t'; simpl in *; lia).
    split; auto. apply filter_In. rewrite fitting, !has_id; auto with datatypes. split; auto with datatypes.
    clear - differ. lia. }
  cbn [sum]. enough (prize l + worth (at_ a) + collected row <= most r) as bound by (clear - bound gain; lia).
  apply orb_prop in step as [hopeless%Z.leb_le|step]; [|apply (IH ltac:(auto with datatypes) _ _ _ _ _ step next)].
  enough (collected row <= sum worth rest') as few by (clear - few hopeless; lia).
  rewrite <- (sum_map worth at_). apply sum_incl.
  - apply (NoDup_map_inv id). rewrite map_map, (map_ext_in _ (fun j => j)), map_id by (intros; apply valid; now right).
    clear - sorted. induction sorted as [|b ? _ ? first]; constructor; auto. rewrite Forall_forall in first.
    now intros [? _]%first.
  - now intros ? (j & <- & [? _]%next)%in_map_iff.
  - now intros x [[?%nonneg _]%filter_In _]%filter_In.
Qed.
End Prizes.
