(** Checking that no insertion is shorter, for any words and letters, with no evidence.

    Try each smaller number of insertions in turn. Lockstep.v goes through all the insertions that
    equalize two words of one group, with every choice of their letters. Each of these is tried on
    all the groups, and the search goes on if it leaves two of them alike. If no group has two
    different words, it goes through all insertions. *)

From Coq Require Import Bool Lia List ZArith.
From Binequal Require Import Spec ListFacts Positions Witnesses Lockstep.
Import ListNotations.

(** * Testing an insertion *)

Definition all_rotate (gaps group : list word) : bool :=
  let first := pad gaps (hd [] group) in forallb (fun w => rotates [] (pad gaps w) first) group.

Definition works (groups : list (list word)) (gaps : list word) : bool :=
  if forallb (all_rotate gaps) groups then all_differ gaps groups else false.

Lemma works_spec groups gaps :
  works groups gaps = true <-> Forall (alike gaps) groups /\ all_differ gaps groups = true.
Proof.
  unfold works. rewrite <- andb_lazy_alt, andb_true_iff, forallb_forall, Forall_forall.
  apply and_iff_compat_r. unfold all_rotate.
  split; intros H g Hg%H; rewrite forallb_forall in *; intros w Hw%Hg;
    now apply (rotates_spec _ _ []).
Qed.

(** Only the padded words matter. *)
Lemma works_complete insertable groups gaps others : separates insertable gaps groups ->
  (forall w, In w (concat groups) -> pad others w = pad gaps w) -> works groups others = true.
Proof.
  intros [Hgroups Hapart] Hpad. rewrite Forall_forall in Hgroups.
  assert (Hsame : forall g w, In g groups -> In w g -> pad others w = pad gaps w).
  { intros g w Hg Hw. apply Hpad, in_concat. eauto. }
  assert (Halike : Forall (alike others) groups).
  { apply Forall_forall. intros g Hg w Hw. assert (In (hd [] g) g) by (destruct g; simpl; auto).
    rewrite !(Hsame g) by assumption. now apply (Hgroups g). }
  apply works_spec. split; [assumption|]. apply (all_differ_spec _ _ Halike). clear - Hapart Hsame.
  induction Hapart as [|g later Hg _ IH]; constructor; [|eauto using in_cons].
  rewrite Forall_forall in *. intros h Hh u v Hu Hv.
  rewrite (Hsame g u), (Hsame h v) by (simpl; auto). now apply (Hg h).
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

(** Each word with the first of its group. *)
Definition pairs (groups : list (list word)) : list (word * word) :=
  flat_map (fun g => map (pair (hd [] g)) g) groups.

Lemma in_pairs groups u v : In (u, v) (pairs groups) -> exists g, In g groups /\ In u g /\ In v g.
Proof.
  intros (g & Hg & (w & [= <- <-] & Hw)%in_map_iff)%in_flat_map. exists g.
  repeat split; try assumption. destruct g; simpl; auto.
Qed.

(** Two words that are no rotations of each other leave the fewest insertions to try. *)
Definition guides (groups : list (list word)) : option (word * word) :=
  match find (fun '(u, v) => negb (rotates [] v u)) (pairs groups) with
  | None => find (fun '(u, v) => negb (same u v)) (pairs groups)
  | found => found
  end.

Lemma guides_in_pairs groups p : guides groups = Some p -> In p (pairs groups).
Proof. unfold guides. destruct find eqn:E; [intros [= <-]; revert E|]; apply find_some. Qed.

Section Searching.
  Context (insertable : list nat) (groups : list (list word)).

  (** The costs keep the time of a step about the same for all sizes. *)
  Definition test_cost (size : N) : N :=
    let count := N.of_nat (length groups) in
    (N.of_nat (length (concat groups)) + count * (count - 1) / 2) * size * (1 + size / 64).

  Definition insert_cells (u v : word) (spare : nat) : search :=
    fun steps =>
    let size := N.of_nat (length u + spare) in
    lockstep insertable (works groups) (1 + size / 8) (test_cost size)
      (columns insertable u v) spare steps.

  (** Either of the two guides may be the one whose part a is the shorter. *)
  Definition insert (guide : option (word * word)) (spare : nat) : search :=
    fun steps =>
    match guide with
    | Some (u, v) => either (insert_cells u v spare) (insert_cells v u spare) steps
    | None =>
      let u := first_word groups in
      every_insertion insertable (works groups) (test_cost (N.of_nat (length u + spare)))
        spare (columns insertable u u) [] steps
    end.

  Context (gaps : list word) (Hgaps : separates (fun c => In c insertable) gaps groups).
  Context (Hletters : Forall (Forall (fun c => In c insertable)) gaps).
  Context (n : nat) (Hlengths : forall w, In w (concat groups) -> length w = n).

  Lemma insert_cells_complete u v a b : length u = n -> length v = n ->
    pad gaps u = a ++ b -> pad gaps v = b ++ a -> length a <= length b ->
    never_exhausted (insert_cells u v (length (a ++ b) - n)).
  Proof.
    intros Hu Hv Eu Ev Hab.
    destruct (cells_exist insertable u v gaps) as (spare & W & HW & Hlen & Htop & Hbottom & Hpad);
      [lia|easy|].
    rewrite Eu in *. replace (_ - _) with spare by lia.
    rewrite map_app in Htop. apply map_eq_app in Htop as (X & Y & -> & HX & HY).
    apply (lockstep_complete _ _ _ _ _ _ X Y HW).
    - now rewrite <- (length_of_map top X), <- (length_of_map top Y), HX, HY, !length_of_map.
    - now rewrite Hbottom, Ev, !map_app, HX, HY.
    - apply (works_complete _ _ _ _ Hgaps). intros w Hw%Hlengths. apply Hpad. lia.
  Qed.

  Lemma insert_complete : length (first_word groups) = n ->
    never_exhausted (insert (guides groups) (length (pad gaps (first_word groups)) - n)).
  Proof.
    intros Hn. unfold insert. destruct (guides groups) as [[u v]|] eqn:E.
    - apply guides_in_pairs, in_pairs in E as (g & Hg & Hu & Hv).
      assert (Hlen : forall w, In w g -> length w = n).
      { intros w Hw. apply Hlengths, in_concat. eauto. }
      rewrite (pad_length gaps _ u) by now rewrite (Hlen u).
      apply (proj1 (Forall_forall _ _) (proj1 Hgaps)) in Hg as [_ Hrotation].
      destruct (Hrotation u v Hu Hv) as (a & b & Eu & Ev). rewrite Eu.
      destruct (Nat.le_ge_cases (length a) (length b)).
      + apply either_left, insert_cells_complete; auto.
      + rewrite length_of_app, Nat.add_comm, <- length_of_app.
        apply either_right, insert_cells_complete; auto.
    - set (u := first_word groups) in *.
      destruct (cells_exist insertable u u gaps) as (spare & W & HW & Hlen & _ & _ & Hpad); auto.
      replace (_ - n) with spare by lia. apply (every_insertion_complete _ _ _ _ _ _ HW).
      apply (works_complete _ _ _ _ Hgaps). intros w Hw%Hlengths. apply Hpad. lia.
  Qed.
End Searching.

(** * The checker *)

Inductive outcome := Least | Shorter (length : Z) | GaveUp.

(** What the search finds is checked, so that [Shorter] is proved too. *)
Definition confirm (insertable : list nat) (groups : list (list word)) (L : Z) (gaps : list word) :=
  let found := Z.of_nat (length (pad gaps (first_word groups))) in
  if forallb (forallb (member insertable)) gaps && works groups gaps && (found <? L)%Z
  then Shorter found else GaveUp.

Definition decide (steps : N) (insertable : list nat) (groups : list (list word)) (L : Z) :=
  let n := length (first_word groups) in
  if negb (forallb (fun w => length w =? n) (concat groups)) then GaveUp else
  if (L <=? Z.of_nat n)%Z then Least else
  if works groups [] then confirm insertable groups L [] else
  match any (insert insertable groups (guides groups)) (seq 0 (Z.to_nat L - n)) steps with
  | Exhausted _ => Least
  | Found gaps => confirm insertable groups L gaps
  | Stopped => GaveUp
  end.

Definition check (steps : N) (insertable : list nat) (groups : list (list word)) (L : Z) : bool :=
  match decide steps insertable groups L with Least => true | _ => false end.

Lemma pad_longer gaps : forall w, length w <= length (pad gaps w).
Proof.
  induction gaps as [|gap later IH]; intros [|a w]; simpl; try lia.
  rewrite length_of_app. simpl. specialize (IH w). lia.
Qed.

Theorem sound steps insertable groups L : check steps insertable groups L = true ->
  forall gaps, separates (fun c => In c insertable) gaps groups ->
  (L <= Z.of_nat (length (pad gaps (first_word groups))))%Z.
Proof.
  unfold check, decide, confirm. set (u := first_word groups). intros H gaps Hgaps.
  destruct (forallb (fun w => length w =? length u) (concat groups)) eqn:Hlengths;
    [cbn [negb] in H|easy].
  pose proof (pad_longer gaps u) as Hlonger. destruct (Z.leb_spec L (Z.of_nat (length u))); [lia|].
  destruct (works groups []) eqn:Hneeded; [now destruct (_ && _)|].
  destruct any eqn:E; [clear H | now destruct (_ && _) | easy].
  apply Z.nlt_ge. intros Hshorter. revert E.
  apply (any_choice (length (pad gaps u) - length u)); [apply in_seq; lia|].
  apply (insert_complete _ _ _ Hgaps); [| |reflexivity].
  - destruct (proj1 Hgaps) as [|g later [Hletters _]]; easy.
  - rewrite forallb_forall in Hlengths. intros w Hw. now apply Nat.eqb_eq, Hlengths.
Qed.

Theorem shorter_sound steps insertable groups L found :
  decide steps insertable groups L = Shorter found -> (found < L)%Z /\
  exists gaps, separates (fun c => In c insertable) gaps groups /\
    Z.of_nat (length (pad gaps (first_word groups))) = found.
Proof.
  intros H. assert (exists gaps, confirm insertable groups L gaps = Shorter found) as [gaps Hfound].
  { unfold decide in H. destruct negb; [easy|]. destruct Z.leb; [easy|].
    destruct (works groups []); [|destruct any]; eauto; easy. }
  unfold confirm in Hfound. destruct (_ && _) eqn:E; [injection Hfound as <-|easy].
  rewrite !andb_true_iff, works_spec, Z.ltb_lt in E. destruct E as [[Hletters []] Hshorter].
  split; [easy|]. exists gaps. auto using separates_intro.
Qed.
