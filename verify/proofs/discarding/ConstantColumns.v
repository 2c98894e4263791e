(** If only two letters are in the columns where the words differ, either can be left out.

    A column is constant if both words have the same letter c in it. If c is insertable, such a
    column can be added to an equalizable pair: rotate its place to the front, and put a c before
    every letter of the padded words. They stay rotations of each other.

    So remove the constant columns of all other letters. What is left is a binary pair, and by the
    Main Theorem one of its letters equalizes it. Then put the columns back. *)

From Coq Require Import Arith Bool Lia List Permutation.
From Binequal Require Import Spec ListFacts Weights Insertions.
Import ListNotations.

Section Constant.
  Context (insertable : nat -> Prop).

  Definition before_each {A} (c : A) (l : list A) : list A := flat_map (fun a => [c; a]) l.

  Lemma map_before_each {A B} (f : A -> B) c l :
    map f (before_each c l) = before_each (f c) (map f l).
  Proof. induction l; simpl; congruence. Qed.

  Lemma extends_before_each c w W : insertable c ->
    extends insertable w W -> extends insertable w (before_each (c, c) W).
  Proof. intros Hc. induction 1; simpl; auto using extends. Qed.

  Lemma constant_column_in_front c w : insertable c ->
    equalizable insertable (rows w) -> equalizable insertable (rows ((c, c) :: w)).
  Proof.
    rewrite !equalizable_rows. intros Hc (W & HW & a & b & Hu & Hv).
    assert (Hrotation : rotation (map fst (before_each (c, c) W)) (map snd (before_each (c, c) W))).
    { rewrite !map_before_each, Hu, Hv. unfold before_each.
      rewrite !flat_map_app. now eexists _, _. }
    destruct HW.
    - exists [(c, c)]. split; [apply extends_refl | now exists [], [c]].
    - eexists. split; [|exact Hrotation]. simpl. auto using extends, extends_before_each.
    - eexists. split; [|exact Hrotation]. simpl. auto using extends, extends_before_each.
  Qed.

  Lemma put_back (keep : nat * nat -> bool) w :
    (forall a b, In (a, b) w -> keep (a, b) = false -> a = b /\ insertable a) ->
    forall front, equalizable insertable (rows (front ++ filter keep w)) ->
    equalizable insertable (rows (front ++ w)).
  Proof.
    induction w as [|[a b] w IH]; intros Hconstant front; cbn [filter]; [easy|].
    specialize (IH (fun a b H => Hconstant a b (or_intror H))). destruct (keep (a, b)) eqn:Hkeep.
    - specialize (IH (front ++ [(a, b)])). now rewrite <- !app_assoc in IH.
    - destruct (Hconstant a b (in_eq _ _) Hkeep) as [<- Ha]. intros H%IH%rotate_columns.
      now apply rotate_columns, constant_column_in_front.
  Qed.
End Constant.

(** The Main Theorem, with a for 0 and b for 1. *)
Lemma two_letters a b u v : Permutation u v -> (forall c, In c u -> c = a \/ c = b) ->
  equalizable (eq a) [u; v].
Proof.
  intros Hcounts Hletters.
  set (encode c := if c =? b then 1 else 0). set (decode c := if c =? 0 then a else b).
  assert (Hbinary : forall w, Permutation u w -> binary (length u) (map encode w)).
  { intros w Hw. split; [now rewrite length_of_map, Hw|].
    apply Forall_map, Forall_forall. intros c _. unfold encode. destruct (c =? b); lia. }
  assert (Hdecode : forall w, Permutation u w -> map decode (map encode w) = w).
  { intros w Hw. rewrite map_map. rewrite <- (map_id w) at 2.
    apply map_ext_in. intros c Hc. rewrite <- Hw in Hc. unfold encode, decode.
    destruct (Nat.eqb_spec c b), (Hletters c Hc); simpl; congruence. }
  rewrite <- (Hdecode u), <- (Hdecode v) by easy.
  apply (rename_letters decode (eq 0) _ [map encode u; map encode v]); [now intros _ <-|].
  apply (equalizable_iff_equal_weights (length u)); auto.
  now apply (Permutation_count_occ Nat.eq_dec), Permutation_map.
Qed.

Theorem two_letters_move (insertable : nat -> Prop) a b w :
  Permutation (map fst w) (map snd w) ->
  (forall c e, In (c, e) w -> c <> e -> In c [a; b] /\ In e [a; b]) ->
  insertable a -> (forall c, In c (map fst w) -> c <> b -> insertable c) ->
  equalizable insertable (rows w).
Proof.
  intros Hcounts Hmoving Ha Hothers. set (chosen c := (c =? a) || (c =? b)).
  assert (Hchosen : forall c, chosen c = true <-> c = a \/ c = b).
  { intros c. unfold chosen. now rewrite orb_true_iff, !Nat.eqb_eq. }
  assert (Hcolumn : forall c e, In (c, e) w -> c = e \/ chosen c = true /\ chosen e = true).
  { intros c e Hce. rewrite !Hchosen. specialize (Hmoving c e Hce). simpl in Hmoving. lia. }
  apply (put_back _ (fun column => chosen (fst column)) w) with (front := []); cbn [app fst].
  - intros c e Hce Hc. split; [destruct (Hcolumn c e Hce) as [|[]]; congruence|].
    apply Hothers; [now apply (in_map fst) in Hce|].
    intros Hb. rewrite (proj2 (Hchosen c)) in Hc; auto. discriminate.
  - unfold rows. rewrite (map_filter fst).
    rewrite (filter_ext_in (fun column => chosen (fst column)) (fun column => chosen (snd column))).
    2: { intros [c e] [|[]]%Hcolumn; simpl; congruence. }
    rewrite (map_filter snd). apply (allow_more (eq a)); [now intros _ <-|].
    apply (two_letters a b); [now apply filter_permutation | now intros c [_ Hc%Hchosen]%filter_In].
Qed.
