(** The operations of an instance as a list, and the check that its numbers are in range. *)

From Routeshop Require Export Spec Lists.

Record op := { job_of : Z; machine_of : Z; site : vertex; time : Z }.

Definition begins (start : schedule) (o : op) : Z := start (job_of o) (machine_of o).
Definition ends (start : schedule) (o : op) : Z := begins start o + time o.

Fixpoint numbered {A} (from : Z) (l : list A) : list (Z * A) :=
  match l with [] => [] | x :: rest => (from, x) :: numbered (from + 1) rest end.

Lemma in_numbered {A} (l : list A) : forall from i x,
  In (i, x) (numbered from l) <-> entry l (i - from) = Some x.
Proof.
  assert (forall (l : list A) i x, entry l i = Some x -> 0 <= i) as natural.
  { induction l0 as [|y r IH]; simpl; [easy|]. intros i x. destruct (i =? 0) eqn:?; [|intros ?%IH]; lia. }
  induction l as [|y l IH]; simpl; intros; [easy|].
  rewrite IH, Z.sub_add_distr. destruct (i - from =? 0) eqn:?; split; auto.
  - intros [[= _ ->]|?%natural]; [easy | lia].
  - intros [= ->]. left. f_equal. lia.
  - intros [[= ? _]|?]; [lia | easy].
Qed.

Lemma entry_in {A} (l : list A) x : forall i, entry l i = Some x -> In x l.
Proof. induction l; simpl; intros i; [easy|]. destruct (i =? 0); [intros [= ->]|]; eauto. Qed.

Lemma entry_map {A B} (g : A -> B) l : forall i, entry (map g l) i = option_map g (entry l i).
Proof. induction l; simpl; intros; [|destruct (i =? 0)]; auto. Qed.

Lemma entry_numbered {A} (l : list A) : forall from i,
  entry (numbered from l) i = option_map (pair (from + i)) (entry l i).
Proof.
  induction l; simpl; intros; [easy|]. destruct (Z.eqb_spec i 0) as [->|]; [now rewrite Z.add_0_r|].
  rewrite IHl. do 2 f_equal. lia.
Qed.

Lemma numbered_keys {A} (l : list A) : forall from, map fst (numbered from l) = range from (from + size l).
Proof.
  intros. unfold range. rewrite size_length. replace (Z.to_nat _) with (length l) by lia.
  revert from. induction l; simpl; intros; f_equal; auto.
Qed.

Definition cell (inst : instance) (i : Z) (v : vertex) (x : Z * option Z) : list op :=
  match snd x with
  | Some p => if below (machines inst) (fst x) then [Build_op i (fst x) v p] else []
  | None => []
  end.

(** Job by job, and within a job machine by machine. *)
Definition operations (inst : instance) : list op :=
  flat_map (fun x => flat_map (cell inst (fst x) (location (snd x))) (numbered 0 (times (snd x))))
           (numbered 0 (jobs inst)).

Lemma in_cell inst i v x o : In o (cell inst i v x) <->
  job_of o = i /\ site o = v /\ x = (machine_of o, Some (time o)) /\ machine inst (machine_of o).
Proof.
  unfold cell, machine. destruct x as [q [p|]], o as [i' q' v' p']; simpl; [|intuition congruence].
  destruct (below _ q) eqn:E; unfold below in E; simpl; split; try tauto.
  - intros [[= <- <- <- <-]|[]]. repeat split; lia.
  - intuition congruence.
  - intros (_ & _ & [= -> _] & ?). lia.
Qed.

Lemma in_operations inst o :
  In o (operations inst) <-> operation inst (job_of o) (machine_of o) (site o) (time o).
Proof.
  unfold operations, operation. rewrite in_flat_map. split.
  - intros ([i J] & row%in_numbered & (x & column & own)%in_flat_map).
    simpl in *. apply in_cell in own as (-> & -> & -> & ?). apply in_numbered in column. rewrite Z.sub_0_r in *. eauto.
  - intros (? & J & ? & ? & ?). exists (job_of o, J). rewrite in_numbered, in_flat_map, Z.sub_0_r. split; auto.
    exists (machine_of o, Some (time o)). rewrite in_numbered, in_cell, Z.sub_0_r. simpl. auto.
Qed.

Lemma operation_listed {inst i q v p} : operation inst i q v p -> In (Build_op i q v p) (operations inst).
Proof. intros. now apply in_operations. Qed.

Lemma operations_distinct inst : NoDup (operations inst).
Proof.
  apply (NoDup_flat_map fst job_of).
  - rewrite numbered_keys. apply range_distinct.
  - intros. apply (NoDup_flat_map fst machine_of).
    + rewrite numbered_keys. apply range_distinct.
    + intros [q [p|]]; unfold cell; simpl; [destruct (below _ q)|]; repeat constructor; auto.
    + now intros ? ? (_ & _ & -> & _)%in_cell.
  - now intros ? ? (? & _ & (? & _)%in_cell)%in_flat_map.
Qed.

Lemma same_job_same_site {inst a b} :
  In a (operations inst) -> In b (operations inst) -> job_of a = job_of b -> site a = site b.
Proof. intros (_ & J & ? & ? & _)%in_operations (_ & J' & ? & ? & _)%in_operations ?. congruence. Qed.

Lemma same_operation {inst a b} : In a (operations inst) -> In b (operations inst) ->
  job_of a = job_of b -> machine_of a = machine_of b -> a = b.
Proof.
  intros (_ & J & ? & ? & ?)%in_operations (_ & J' & ? & ? & ?)%in_operations ? ?.
  destruct a, b; simpl in *. f_equal; congruence.
Qed.

Definition same_op (a b : op) : bool :=
  (job_of a =? job_of b) && (machine_of a =? machine_of b) && (site a =? site b) && (time a =? time b).

Lemma among_ops o l : existsb (same_op o) l = true -> In o l.
Proof.
  intros (o' & ? & same)%existsb_exists. replace o with o'; auto. destruct o, o'. unfold same_op in same.
  simpl in same. f_equal; lia.
Qed.

Definition on_machine (inst : instance) (q : Z) : list op := filter (fun o => machine_of o =? q) (operations inst).

Lemma in_on_machine inst q o : In o (on_machine inst q) <-> In o (operations inst) /\ machine_of o = q.
Proof. unfold on_machine. now rewrite filter_In, Z.eqb_eq. Qed.

(** There is a machine, and no time is negative. *)
Record sensible (inst : instance) : Prop := {
  some_machine : 1 <= machines inst;
  road_nonneg : forall u v c, road inst u v c -> 0 <= c;
  time_nonneg : forall o, In o (operations inst) -> 0 <= time o
}.

Definition check_instance (inst : instance) : bool :=
  (1 <=? machines inst) && forallb (fun e => 0 <=? snd e) (edges inst)
  && forallb (fun o => 0 <=? time o) (operations inst).

Lemma check_instance_sound inst : check_instance inst = true -> sensible inst.
Proof.
  intros [[? roads]%andb_prop work]%andb_prop. split; [lia| |].
  - intros u v c [e|[_ e]]; apply (all_true roads) in e; simpl in e; lia.
  - intros o ?%(all_true work). lia.
Qed.
