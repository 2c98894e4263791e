(** An equalization as a run of a queue.

    If s ++ u = v ++ s for some word s, then u and v are rotations of each other. Read s as a queue:
    a column takes its lower letter from the front and puts its upper letter at the back, and an
    inserted 0 moves a 0 from the front to the back. So a run that ends in the state in which it
    began is an equalization. The length d of the queue is the shift, and its 1s are the open arcs.

    Each of the k arcs stays in the queue for d steps. An insertion is needed only while an arc is
    open. So the number of insertions, plus the sum of the columns' heights, is at most k * d. *)

From Coq Require Import Arith Lia List.
From Binequal Require Import Spec Heights.
Import ListNotations.

#[local] Coercion Nat.b2n : bool >-> nat.

Definition queue := list bool.

Fixpoint ones (s : queue) : nat := match s with [] => 0 | a :: rest => a + ones rest end.

Lemma ones_app s t : ones (s ++ t) = ones s + ones t.
Proof. induction s; simpl; lia. Qed.

(** A queue with no open arc is all 0s. *)
Lemma no_ones s : ones s = 0 -> s = repeat false (length s).
Proof. induction s as [|[|] s IH]; simpl; intros H; [easy..|]. now rewrite <- IH. Qed.

(** * Runs *)

(** [run s w e]: the columns w, with some 0s inserted, take the queue from s to e. *)
Inductive run : queue -> list column -> queue -> Prop :=
| run_end s : run s [] s
| run_insert s w e : run (s ++ [false]) w e -> run (false :: s) w e
| run_column a b s w e : run (s ++ [a]) w e -> run (b :: s) ((a, b) :: w) e.

(** The queue keeps its length. *)
Lemma run_length s w e : run s w e -> length e = length s.
Proof. induction 1; rewrite ?app_length in *; simpl in *; lia. Qed.

(** Runs can be joined. *)
Lemma run_app s w m w' e : run s w m -> run m w' e -> run s (w ++ w') e.
Proof. induction 1; simpl; auto using run. Qed.

(** A run can be cut between any two columns. *)
Lemma run_split s w w' e : run s (w ++ w') e -> exists m, run s w m /\ run m w' e.
Proof.
  remember (w ++ w') as whole eqn:E. intros H. revert w E.
  induction H as [s|s whole e H IH|a b s whole e H IH]; intros w E.
  - symmetry in E. apply app_eq_nil in E as [-> ->]. eauto using run.
  - destruct (IH w E) as (m & H1 & H2). eauto using run.
  - destruct w as [|c w]; simpl in E; [subst; eauto using run|].
    injection E as <- E. destruct (IH w E) as (m & H1 & H2). eauto using run.
Qed.

(** The open arcs, like the heights, gain the difference of the weights. *)
Lemma run_rise s w e : run s w e -> ones e + weight (lower w) = ones s + weight (upper w).
Proof.
  induction 1 as [| |[|] [|]]; rewrite ?ones_app in *; unfold weight in *; simpl in *; lia.
Qed.

(** * The insertion of a run *)

(** The steps that the 1s have yet to spend in the queue. *)
Fixpoint remaining (s : queue) : nat :=
  match s with [] => 0 | _ :: rest => ones s + remaining rest end.

(** A new 1 has the whole queue before it. *)
Lemma remaining_push s a : remaining (s ++ [a]) = remaining s + a * S (length s).
Proof. induction s as [|b s IH]; simpl; rewrite ?IH, ?ones_app; simpl; lia. Qed.

Definition letters (s : queue) : word := map Nat.b2n s.

Lemma letters_push s a u : letters (s ++ [a]) ++ u = letters s ++ Nat.b2n a :: u.
Proof. unfold letters. now rewrite map_app, <- app_assoc. Qed.

(** A 0 at the start of the first gap starts the padded word. *)
Lemma pad_zero (gap : word) later u : pad ((0 :: gap) :: later) u = 0 :: pad (gap :: later) u.
Proof. now destruct u. Qed.

(** Collect the insertions of a run, except those that find no arc open and so change nothing. *)
Lemma run_insertion s w e : run s w e -> forall hs h, path (ones s) w hs h ->
  exists gap later, let padded := pad (gap :: later) in
    Forall (Forall (eq 0)) (gap :: later) /\
    letters s ++ padded (upper w) = padded (lower w) ++ letters e /\
    length (padded (upper w)) + list_sum hs + remaining e <=
      length w + weight (upper w) * length s + remaining s.
Proof.
  induction 1 as [s|s w e _ IH|a b s w e _ IH]; cbv zeta in *; intros hs h Hpath.
  - exists [], []. inversion Hpath. simpl. rewrite app_nil_r. auto.
  - destruct (Nat.eq_dec (ones s) 0) as [Hidle|Hopen].
    { rewrite (no_ones s Hidle), repeat_cons in *. exact (IH _ _ Hpath). }
    destruct (IH hs h) as (gap & later & Hzeros & Hshift & Hlength);
      [now rewrite ones_app, Nat.add_comm|].
    exists (0 :: gap), later. rewrite letters_push in Hshift. rewrite !pad_zero. repeat split.
    + inversion Hzeros. auto.
    + simpl. f_equal. exact Hshift.
    + rewrite remaining_push, app_length in Hlength.
      cbn [length ones remaining Nat.b2n Nat.add] in *. lia.
  - inversion Hpath as [|? ? over ? hs' ? Hrest Hover]. subst.
    assert (over = ones s) as -> by lia.
    destruct (IH hs' h) as (gap & later & Hzeros & Hshift & Hlength);
      [rewrite ones_app; simpl; now rewrite Nat.add_0_r, Nat.add_comm|].
    exists [], (gap :: later). rewrite letters_push in Hshift. repeat split.
    + auto.
    + simpl. f_equal. exact Hshift.
    + change (upper ((a, b) :: w)) with (Nat.b2n a :: upper w). rewrite weight_cons.
      rewrite remaining_push, app_length in Hlength. simpl in *. lia.
Qed.

(** * A run that returns is an equalization *)

(** If s ++ u = v ++ s, then moving the letters of s round, one by one, turns v into u. *)
Lemma conjugates_are_rotations s : forall u v, s ++ u = v ++ s -> rotation u v.
Proof.
  induction s as [|a s IH]; intros u v H.
  - exists [], u. now rewrite !app_nil_r in *.
  - destruct v as [|b v].
    { rewrite (app_inv_head (a :: s) u []); [now exists [], [] | now rewrite app_nil_r]. }
    injection H as <- H. destruct (IH u (v ++ [a])) as (p & q & -> & E);
      [now rewrite <- app_assoc|].
    induction p as [|c p _] using rev_ind.
    + rewrite app_nil_r in E. subst q. now exists v, [a].
    + rewrite app_assoc in E. apply app_inj_tail in E as [-> <-].
      exists p, (a :: q). now rewrite <- app_assoc.
Qed.

(** For two words, one rotation is enough. *)
Lemma equalizes_pair insertable gaps u v : Forall (Forall insertable) gaps ->
  rotation (pad gaps u) (pad gaps v) -> equalizes insertable gaps [u; v].
Proof.
  intros Hgaps (a & b & Hu & Hv). split; [assumption|].
  assert (Hself : forall w, rotation w w) by (intros w; exists [], w; now rewrite app_nil_r).
  intros u' v' [<-|[<-|[]]] [<-|[<-|[]]]; [apply Hself | exists a, b | exists b, a | apply Hself];
    auto.
Qed.

(** The queue is the same at both ends, so the steps that remain there cancel. *)
Theorem closed_run_equalizes s w hs h : run s w s -> path (ones s) w hs h ->
  exists gaps, equalizes (eq 0) gaps [upper w; lower w] /\
    length (pad gaps (upper w)) + list_sum hs <= length w + weight (upper w) * length s.
Proof.
  intros Hrun Hpath.
  destruct (run_insertion _ _ _ Hrun _ _ Hpath) as (gap & later & Hzeros & Hshift & Hlength).
  exists (gap :: later). split; [|lia].
  apply equalizes_pair; [assumption | exact (conjugates_are_rotations _ _ _ Hshift)].
Qed.
