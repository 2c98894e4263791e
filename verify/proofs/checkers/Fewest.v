(** Checking that no insertion is shorter, for any words and letters, with no evidence.

    Try each smaller number of insertions in turn. Lockstep.v goes through all the insertions that
    equalize the first word and one other, and each of these is tried on all the words. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec ListFacts Witnesses Lockstep.
Import ListNotations.

(** * Testing for a rotation *)

(** Whether v is u, followed by the reverse of [before]. *)
Fixpoint spells (u before v : word) : bool :=
  match u, v with
  | [], _ => same (rev_append before []) v
  | a :: u, b :: v => if a =? b then spells u before v else false
  | _, [] => false
  end.

Lemma spells_spec before u : forall v, spells u before v = true <-> u ++ rev before = v.
Proof.
  induction u as [|a u IH]; intros v; simpl; [now rewrite same_spec, rev_alt|].
  destruct v as [|b v]; [easy|]. destruct (Nat.eqb_spec a b); [rewrite IH|]; split; congruence.
Qed.

Fixpoint rotates (before u v : word) : bool :=
  if spells u before v then true else
  match u with [] => false | a :: u => rotates (a :: before) u v end.

Lemma rotates_spec v u : forall before,
  rotates before u v = true <-> exists a b, u = a ++ b /\ v = b ++ rev before ++ a.
Proof.
  induction u as [|c u IH]; intros before; cbn [rotates]; destruct spells eqn:E.
  1, 3: apply spells_spec in E as <-; split; [|easy]; intros _; eexists [], _.
  1, 2: split; [reflexivity | now rewrite app_nil_r].
  all: rewrite <- not_true_iff_false, spells_spec in E.
  - split; [easy|]. intros ([|] & [|] & [=] & ->). now rewrite app_nil_r in E.
  - rewrite IH. simpl. split.
    + intros (a & b & -> & ->). exists (c :: a), b. now rewrite <- app_assoc.
    + intros ([|d a] & b & H & ->); [now rewrite H, app_nil_r in E|].
      injection H as <- ->. exists a, b. now rewrite <- app_assoc.
Qed.

Definition all_rotate (words : list word) (gaps : list word) : bool :=
  let first := pad gaps (hd [] words) in forallb (fun w => rotates [] (pad gaps w) first) words.

Lemma all_rotate_spec words gaps : all_rotate words gaps = true <->
  forall w, In w words -> rotation (pad gaps w) (pad gaps (hd [] words)).
Proof.
  unfold all_rotate. rewrite forallb_forall.
  split; intros H w Hw%H; now apply (rotates_spec _ _ []).
Qed.

(** * From gaps to cells *)

Section Cells.
  Context (insertable : list nat).

  Fixpoint columns (u v : word) : list cell :=
    match u, v with
    | a :: u, b :: v => Cell (code insertable a) (code insertable b) false :: columns u v
    | _, _ => []
    end.

  Lemma pad_letter a gaps w : pad ((a :: hd [] gaps) :: tl gaps) w = a :: pad gaps w.
  Proof. now destruct gaps, w. Qed.

  Definition cells_for (gaps : list word) (u v : word) : Prop :=
    exists spare W, extends insertable (columns u v) spare W /\
      length (pad gaps u) = length u + spare /\
      map top W = map (code insertable) (pad gaps u) /\
      map bottom W = map (code insertable) (pad gaps v) /\
      forall w, length w = length u -> pad (gaps_of W) w = pad gaps w.

  Lemma cells_for_gap gap later u v : Forall (fun c => In c insertable) gap ->
    cells_for ([] :: later) u v -> cells_for (gap :: later) u v.
  Proof.
    intros Hgap H. induction Hgap as [|a gap Ha _ IH]; [easy|].
    destruct IH as (spare & W & HW & Hlen & Hu & Hv & Hpad).
    pose proof (pad_letter a (gap :: later)) as E. cbn [hd tl] in E.
    eexists (S spare), (_ :: W). split; [apply extends_inserted; eassumption|].
    rewrite !E. cbn [map length top bottom gaps_of inserted]. rewrite Hu, Hv, Hlen, letter_code.
    repeat split; [lia|]. intros w Hw. now rewrite pad_letter, E, Hpad.
  Qed.

  Lemma cells_exist u : forall v gaps, length v = length u ->
    Forall (Forall (fun c => In c insertable)) gaps -> cells_for gaps u v.
  Proof.
    induction u as [|a u IH]; intros [|b v] gaps [=] Hgaps.
    - destruct Hgaps as [|gap later Hgap _]; [|apply cells_for_gap; [easy|]];
        exists 0, []; repeat split; try apply extends_nil. now intros [|].
    - assert (Hcolumn : forall later, Forall (Forall (fun c => In c insertable)) later ->
        cells_for ([] :: later) (a :: u) (b :: v)).
      { intros later Hlater.
        destruct (IH v later) as (spare & W & HW & Hlen & Hu & Hv & Hpad); auto.
        eexists spare, (_ :: W). split; [apply extends_column, HW|]. simpl. rewrite Hu, Hv, Hlen.
        repeat split. intros [|c w] [=]. now rewrite Hpad. }
      destruct Hgaps; [|apply cells_for_gap; auto].
      destruct (Hcolumn []) as (spare & W & HW & Hlen & Hu & Hv & Hpad); [easy|].
      exists spare, W. repeat split; try easy. intros w Hw. rewrite Hpad by easy. now destruct w.
  Qed.
End Cells.

(** * The search for a number of insertions *)

(** The costs keep the time of a step about the same for all sizes. *)
Definition insert_cells (insertable : list nat) (words : list word) (u v : word) (spare : nat) :=
  fun steps =>
  let size := N.of_nat (length u + spare) in
  let accept_cost := (N.of_nat (length words) * size * (1 + size / 64))%N in
  lockstep insertable (all_rotate words) (1 + size / 8) accept_cost
    (columns insertable u v) spare steps.

Lemma insert_cells_complete insertable words gaps u v a b :
  equalizes (fun c => In c insertable) gaps words -> In u words -> In v words ->
  (forall w, In w words -> length w = length u) ->
  pad gaps u = a ++ b -> pad gaps v = b ++ a -> length a <= length b ->
  never_exhausted (insert_cells insertable words u v (length (a ++ b) - length u)).
Proof.
  intros [Hgaps Hrotation] Hu Hv Hlengths Eu Ev Hab.
  destruct (cells_exist insertable u v gaps) as (spare & W & HW & Hlen & Htop & Hbottom & Hpad);
    auto.
  rewrite Eu in *. replace (_ - _) with spare by lia.
  rewrite map_app in Htop. apply map_eq_app in Htop as (X & Y & -> & HX & HY).
  apply (lockstep_complete _ _ _ _ _ _ X Y HW).
  - now rewrite <- (length_of_map top X), <- (length_of_map top Y), HX, HY, !length_of_map.
  - now rewrite Hbottom, Ev, !map_app, HX, HY.
  - assert (In (hd [] words) words) by (destruct words; simpl; auto).
    apply all_rotate_spec. intros w Hw. rewrite !Hpad; auto.
Qed.

(** * The checker *)

Inductive outcome := Least | Shorter (length : Z) | GaveUp.

(** What the search finds is checked, so that [Shorter] is proved too. *)
Definition confirm (insertable : list nat) (words : list word) (L : Z) (gaps : list word) :=
  let found := Z.of_nat (length (pad gaps (hd [] words))) in
  if forallb (forallb (member insertable)) gaps && all_rotate words gaps && (found <? L)%Z
  then Shorter found else GaveUp.

(** The second word is one that is no rotation of the first, as that leaves fewer insertions to try.
    Either of the two may be the one whose part a is the shorter. *)
Definition decide (steps : N) (insertable : list nat) (words : list word) (L : Z) : outcome :=
  let u := hd [] words in
  if negb (forallb (fun w => length w =? length u) words) then GaveUp else
  if (L <=? Z.of_nat (length u))%Z then Least else
  match find (fun w => negb (rotates [] w u)) words with
  | None => confirm insertable words L []
  | Some v =>
    let both spare :=
      either (insert_cells insertable words u v spare) (insert_cells insertable words v u spare) in
    match any both (seq 0 (Z.to_nat L - length u)) steps with
    | Exhausted _ => Least
    | Found gaps => confirm insertable words L gaps
    | Stopped => GaveUp
    end
  end.

Definition check (steps : N) (insertable : list nat) (words : list word) (L : Z) : bool :=
  match decide steps insertable words L with Least => true | _ => false end.

Lemma pad_longer gaps : forall w, length w <= length (pad gaps w).
Proof.
  induction gaps as [|gap later IH]; intros [|a w]; simpl; try lia.
  rewrite length_of_app. simpl. specialize (IH w). lia.
Qed.

Theorem sound steps insertable words L : check steps insertable words L = true ->
  forall gaps, equalizes (fun c => In c insertable) gaps words ->
  (L <= Z.of_nat (length (pad gaps (hd [] words))))%Z.
Proof.
  unfold check, decide, confirm. set (u := hd [] words). intros H gaps Hgaps.
  destruct (forallb (fun w => length w =? length u) words) eqn:Hlengths; [cbn [negb] in H|easy].
  pose proof (pad_longer gaps u) as Hlonger. destruct (Z.leb_spec L (Z.of_nat (length u))); [lia|].
  destruct find as [v|] eqn:Hv; [apply find_some in Hv as [Hv _] | now destruct (_ && _)].
  destruct any eqn:E; [clear H | now destruct (_ && _) | easy].
  apply Z.nlt_ge. intros Hshorter. revert E.
  assert (Hu : In u words) by (destruct words; simpl; auto).
  assert (Hall : forall w, In w words -> length w = length u).
  { rewrite forallb_forall in Hlengths. intros w Hw. now apply Nat.eqb_eq, Hlengths. }
  apply (any_choice (length (pad gaps u) - length u)); [apply in_seq; lia|].
  destruct (proj2 Hgaps u v Hu Hv) as (a & b & Eu & Ev). rewrite Eu.
  destruct (Nat.le_ge_cases (length a) (length b)).
  - now apply either_left, (insert_cells_complete _ _ gaps).
  - rewrite <- (Hall v Hv), length_of_app, Nat.add_comm, <- length_of_app.
    apply either_right, (insert_cells_complete _ _ gaps); try easy. now rewrite (Hall v Hv).
Qed.

Theorem shorter_sound steps insertable words L found :
  decide steps insertable words L = Shorter found -> (found < L)%Z /\
  exists gaps, equalizes (fun c => In c insertable) gaps words /\
    Z.of_nat (length (pad gaps (hd [] words))) = found.
Proof.
  intros H. assert (exists gaps, confirm insertable words L gaps = Shorter found) as [gaps Hfound].
  { unfold decide in H. destruct negb; [easy|]. destruct Z.leb; [easy|].
    destruct find; [destruct any|]; eauto; easy. }
  unfold confirm in Hfound. destruct (_ && _) eqn:E; [injection Hfound as <-|easy].
  rewrite !andb_true_iff, forallb_forall, all_rotate_spec, Z.ltb_lt in E.
  destruct E as [[Hletters Hrotation] Hshorter]. split; [easy|].
  exists gaps. repeat split; [|eauto using common_rotation].
  apply Forall_forall. intros gap Hgap%Hletters. rewrite forallb_forall in Hgap.
  apply Forall_forall. intros a Ha. now apply member_spec, Hgap.
Qed.
