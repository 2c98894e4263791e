(** What the sieve of the census tests, and why that is enough to leave a letter out.

    The sieve sees only the binary pair "this letter or not". It asks whether some matching of the
    1s has no cycle and a solvable order system; the letters of such a matching agree, as all are
    the one banned letter. It keeps the answer for all the images of the binary pair under rotating,
    reversing and swapping. Each is the binary pair of an image of the words, and an insertion into
    that image gives one into the words. *)

From Coq Require Import Arith Lia List Permutation.
From Binequal Require Import Spec ListFacts Insertions Flexible.
Import ListNotations.

(** The test of binequal's [has_flexible_matching], on a pair of binary words. *)
Definition has_flexible_matching (u v : word) : Prop :=
  let p := columns_where (Nat.eqb 1) u in
  let q := columns_where (Nat.eqb 1) v in
  exists r, r < Nat.max (length p) 1 /\ flexible (length u) p q r.

(** The binary word "the letter c or not". *)
Definition marks (c : nat) (w : word) : word := map (fun a => if c =? a then 1 else 0) w.

Lemma columns_of_marks c w : columns_where (Nat.eqb 1) (marks c w) = columns_where (Nat.eqb c) w.
Proof.
  unfold columns_where, marks. rewrite length_of_map. apply filter_ext_in. intros i Hi%in_seq.
  set (mark a := if c =? a then 1 else 0).
  rewrite (nth_indep _ 0 (mark 0)), map_nth by (rewrite length_of_map; lia).
  unfold mark. now destruct (c =? nth i w 0).
Qed.

Theorem flexible_letter_can_be_left_out c u v : Permutation u v ->
  has_flexible_matching (marks c u) (marks c v) -> equalizable (fun a => In a u /\ a <> c) [u; v].
Proof.
  intros Hcounts (r & Hr & Hflexible). rewrite !columns_of_marks in *.
  unfold marks in Hflexible. rewrite length_of_map in Hflexible.
  eapply allow_more;
    [|apply (flexible_matching_equalizes (Nat.eqb c) u v Hcounts r); [lia | | easy]].
  - intros a [Ha Hc%Nat.eqb_neq]. auto.
  - assert (Hletter : forall w i, i < length (columns_where (Nat.eqb c) w) ->
      nth (nth i (columns_where (Nat.eqb c) w) 0) w 0 = c).
    { now intros w i [_ Hc%Nat.eqb_eq]%(nth_In _ 0)%in_columns_where. }
    intros ? ? (i & Hi & -> & ->). rewrite !Hletter; [easy | | easy].
    rewrite <- (equally_many _ _ _ Hcounts). apply partner_range; lia.
Qed.

(** * Up to symmetry *)

(** [image u v u' v']: the symmetries take the pair u, v to the pair u', v'. *)
Inductive image (u v : word) : word -> word -> Prop :=
| itself : image u v u v
| swapped s t : image u v s t -> image u v t s
| reversed s t : image u v s t -> image u v (rev s) (rev t)
| rotated k s t : image u v s t -> image u v (skipn k s ++ firstn k s) (skipn k t ++ firstn k t).

(** An image of the binary pair is the binary pair of an image. *)
Lemma image_of_marks c u v s t : image (marks c u) (marks c v) s t ->
  exists u' v', image u v u' v' /\ s = marks c u' /\ t = marks c v'.
Proof.
  induction 1 as [|s t _ IH|s t _ IH|k s t _ IH]; [eauto using itself|..];
    destruct IH as (u' & v' & Himage & -> & ->); do 2 eexists; unfold marks.
  - split; [apply swapped, Himage | easy].
  - split; [apply reversed, Himage | now rewrite !map_rev].
  - split; [apply (rotated _ _ k), Himage | now rewrite !skipn_map, !firstn_map, !map_app].
Qed.

Lemma image_letters u v s t : Permutation u v -> image u v s t ->
  Permutation u s /\ Permutation u t.
Proof.
  intros Hcounts. induction 1 as [| | |k s t]; [now split | tauto | |].
  - now rewrite <- !Permutation_rev.
  - now rewrite !(Permutation_app_comm (skipn k _)), !firstn_skipn.
Qed.

Lemma image_equalizable insertable u v s t : Permutation u v -> image u v s t ->
  equalizable insertable [s; t] -> equalizable insertable [u; v].
Proof.
  intros Hcounts. induction 1 as [|s t Himage IH|s t Himage IH|k s t Himage IH]; [easy|..];
    intros Hequalizable; apply IH; destruct (image_letters _ _ _ _ Hcounts Himage) as [Hs Ht];
    destruct (two_rows s t) as (w & -> & ->); try (now rewrite <- Hs, <- Ht); fold (rows w).
  - now apply swap_words.
  - rewrite <- (rev_involutive w). apply reverse_columns. unfold rows. now rewrite !map_rev.
  - rewrite <- (firstn_skipn k w). apply rotate_columns. unfold rows.
    now rewrite !map_app, <- !skipn_map, <- !firstn_map.
Qed.

Theorem sieve_is_sound c u v s t : Permutation u v ->
  image (marks c u) (marks c v) s t -> has_flexible_matching s t ->
  equalizable (fun a => In a u /\ a <> c) [u; v].
Proof.
  intros Hcounts (u' & v' & Himage & -> & ->)%image_of_marks Hflexible.
  destruct (image_letters _ _ _ _ Hcounts Himage) as [Hu Hv].
  apply (image_equalizable _ _ _ _ _ Hcounts Himage).
  apply flexible_letter_can_be_left_out in Hflexible; [|now rewrite <- Hu].
  revert Hflexible. apply allow_more. intros a. now rewrite Hu.
Qed.
