(** A flexible matching has a witness.

    Matching r links the banned columns of u to those of v, in cyclic order. It is flexible if it
    links equal letters, has no cycle, and its order system has a solution. The other columns have
    the same letters in u as in v, so free steps between equal letters complete the links to a
    permutation. That splits into closed walks, and these are laid along the orbits of a shift. *)

From Coq Require Import Bool Lia List Permutation Relations ZArith.
From Binequal Require Import Spec ListFacts Insertions ClosedWalks Orbits.
Import ListNotations.

(** * Matchings, from the columns p of u to the columns q of v *)

Definition columns_where (test : nat -> bool) (w : word) : list nat :=
  filter (fun i => test (nth i w 0)) (seq 0 (length w)).

(** i + r modulo k. *)
Definition partner (k r i : nat) : nat := if i + r <? k then i + r else i + r - k.

Definition link (p q : list nat) (r c e : nat) : Prop :=
  exists i, i < length p /\ c = nth i p 0 /\ e = nth (partner (length p) r i) q 0.

Definition no_cycle (p q : list nat) (r : nat) : Prop :=
  forall c, ~ clos_trans nat (link p q r) c c.

Record order_system (n : nat) (p q : list nat) (r : nat) (x : nat -> Z) (d L : Z) : Prop := {
  order_gaps : forall j, S j < n -> (x j + 1 <= x (S j))%Z;
  order_round : (x (n - 1)%nat + 1 <= x O + L)%Z;
  order_links : forall i, i < length p ->
    (x (nth (partner (length p) r i) q O) + (if (i + r <? length p)%nat then 0 else L)
     = x (nth i p O) + d)%Z
}.

Definition flexible (n : nat) (p q : list nat) (r : nat) : Prop :=
  no_cycle p q r /\ exists x d L, order_system n p q r x d L.

Lemma in_columns_where test w i :
  In i (columns_where test w) <-> i < length w /\ test (nth i w 0) = true.
Proof. unfold columns_where. rewrite filter_In, in_seq. intuition lia. Qed.

Lemma letters_where test w : map (fun i => nth i w 0) (columns_where test w) = filter test w.
Proof. unfold columns_where. now rewrite (map_filter (fun i => nth i w 0)), tabulate. Qed.

Lemma equally_many test u v : Permutation u v ->
  length (columns_where test u) = length (columns_where test v).
Proof.
  intros H%(filter_permutation test)%Permutation_length.
  now rewrite <- !letters_where, !length_of_map in H.
Qed.

Lemma partner_range k r i : r <= k -> i < k -> partner k r i < k.
Proof. unfold partner. destruct (Nat.ltb_spec (i + r) k); lia. Qed.

(** The links lead onto the columns q. *)
Lemma links_onto p q r : length p = length q -> r <= length p ->
  exists q', Forall2 (link p q r) p q' /\ Permutation q' q.
Proof.
  intros Hlength Hr. set (k := length p) in *.
  exists (map (fun i => nth (partner k r i) q 0) (seq 0 k)). split.
  - rewrite <- (tabulate 0 p) at 2. apply Forall2_maps. intros i Hi%in_seq. now exists i.
  - rewrite <- (tabulate 0 q) at 1. rewrite <- Hlength, <- (map_map _ (fun j => nth j q 0)).
    apply Permutation_map, Permutation_sym, NoDup_Permutation_bis;
      [apply seq_NoDup | now rewrite length_of_map |].
    intros j Hj%in_seq. apply in_map_iff. exists (if j <? r then j + k - r else j - r).
    rewrite in_seq. unfold partner.
    destruct (Nat.ltb_spec j r), (Nat.ltb_spec (j + k - r + r) k), (Nat.ltb_spec (j - r + r) k);
      lia.
Qed.

Lemma order_increasing {n p q r x d L} : order_system n p q r x d L ->
  forall c e, c < e < n -> (x c < x e)%Z.
Proof.
  intros [Hgaps _ _] c e [Hce He].
  induction Hce as [|e Hce IH]; specialize (Hgaps _ He); lia.
Qed.

Lemma empty_matching_flexible n q r : flexible n [] q r.
Proof.
  split.
  - intros c Hcycle%clos_trans_t1n. inversion Hcycle as [? (i & Hi & _)|? ? (i & Hi & _)]; easy.
  - exists Z.of_nat, 0%Z, (Z.of_nat (S n)). split; simpl length; lia.
Qed.

(** * The witness *)

Section Witness.
  Context (banned : nat -> bool) (u v : word) (same_counts : Permutation u v).

  Let insertable (a : nat) : Prop := In a u /\ banned a = false.
  Let p := columns_where banned u.
  Let q := columns_where banned v.
  Let free := free insertable (fun i => nth i u 0) (fun i => nth i v 0).
  Let others := columns_where (fun a => negb (banned a)).

  Lemma free_steps_onto : exists q', Forall2 free (others u) q' /\ Permutation q' (others v).
  Proof.
    pose proof (filter_permutation (fun a => negb (banned a)) _ _ same_counts) as Hletters.
    rewrite <- !letters_where in Hletters. fold others in Hletters.
    apply Permutation_map_inv in Hletters as (q' & Hletters & Hq'). exists q'. split; [|easy].
    assert (Hins : Forall (fun i => insertable (nth i u 0)) (others u)).
    { apply Forall_forall. intros i [Hi Hfree%negb_true_iff]%in_columns_where.
      split; auto using nth_In. }
    clear Hq'. revert q' Hletters.
    induction Hins as [|i rest Hi _ IH]; intros [|j q'] [=]; constructor; [now split | auto].
  Qed.

  Theorem flexible_matching_equalizes r : r <= length p ->
    (forall c e, link p q r c e -> nth c u 0 = nth e v 0) -> flexible (length u) p q r ->
    equalizable insertable [u; v].
  Proof.
    intros Hr Hletters (Hno_cycle & x & d & L & Horder).
    pose proof (Permutation_length same_counts) as Hlength.
    destruct (Nat.eq_dec (length u) 0) as [Hempty|Hn].
    { apply length_zero_iff_nil in Hempty. replace [u; v] with (rows []).
      - apply equalizable_rows. exists []. split; [constructor | now exists [], []].
      - rewrite Hempty in *. now destruct v. }
    destruct (links_onto p q r (equally_many _ _ _ same_counts) Hr) as (q1 & Hlinks & Hq1).
    destruct free_steps_onto as (q2 & Hfree & Hq2).
    assert (Hcolumns : forall w,
      Permutation (seq 0 (length w)) (columns_where banned w ++ others w)).
    { intros w. apply filter_and_rest. }
    destruct (closed_walks (link p q r) free Hno_cycle (p ++ others u) (q1 ++ q2))
      as (walks & Hwalks & Hperm).
    { apply Forall2_app; [revert Hlinks | revert Hfree]; apply Forall2_weaken;
        unfold either; auto. }
    { unfold p, q in *. now rewrite Hq1, Hq2, <- !Hcolumns, Hlength. }
    pose proof (order_increasing Horder) as Hincreasing.
    assert (Hrange : forall c, c < length u -> (0 <= x c - x O < L)%Z).
    { intros c Hc. pose proof (order_round _ _ _ _ _ _ _ Horder).
      pose proof (Hincreasing 0 c). pose proof (Hincreasing c (length u - 1)).
      assert (c = 0 -> x c = x 0) by congruence.
      assert (c = length u - 1 -> x c = x (length u - 1)) by congruence. lia. }
    rewrite <- (tabulate 0 u), <- (tabulate 0 v), <- Hlength.
    apply (walks_equalize _ _ _ _ L d (fun c => x c - x O)%Z (link p q r)) with (walks := walks);
      try assumption.
    - lia.
    - specialize (Hrange 0). lia.
    - intros c e Hce%Hincreasing. lia.
    - intros c e (i & Hi & -> & ->). pose proof (order_links _ _ _ _ _ _ _ Horder i Hi).
      destruct (i + r <? length p); [exists 0%Z | exists 1%Z]; lia.
    - now rewrite Hcolumns.
  Qed.
End Witness.
