(** Checking a "yes": make the insertion, and compare the words.

    The gaps come as runs of a letter. Each padded word, turned by its offset, must be the first
    padded word. Two rotations of one word are rotations of each other, so the gaps equalize. *)

From Coq Require Import Bool List ZArith.
From Binequal Require Import Spec.
Import ListNotations.

Definition member (letters : list nat) (a : nat) : bool := existsb (Nat.eqb a) letters.

Lemma member_spec letters a : member letters a = true <-> In a letters.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (b & H & ->%Nat.eqb_eq).
  - exists a. now rewrite Nat.eqb_refl.
Qed.

Fixpoint same (u v : word) : bool :=
  match u, v with
  | [], [] => true
  | a :: u, b :: v => if a =? b then same u v else false
  | _, _ => false
  end.

Lemma same_spec u : forall v, same u v = true <-> u = v.
Proof.
  induction u as [|a u IH]; intros [|b v]; simpl; try easy.
  destruct (Nat.eqb_spec a b); [rewrite IH|]; split; congruence.
Qed.

(** * Rotations *)

Definition turn (r : nat) (w : word) : word := skipn r w ++ firstn r w.

Lemma turn_rotation r w : rotation w (turn r w).
Proof. exists (firstn r w), (skipn r w). now rewrite firstn_skipn. Qed.

(** Two rotations of one word are rotations of each other. *)
Lemma common_rotation u v w : rotation u w -> rotation v w -> rotation u v.
Proof.
  intros (a & b & -> & ->) (c & e & -> & H). apply app_eq_app in H as (l & [[-> ->]|[-> ->]]).
  - exists (a ++ e), l. now rewrite <- !app_assoc.
  - exists l, (c ++ b). now rewrite <- !app_assoc.
Qed.

(** * The checker *)

Inductive run := Run (letter : nat) (count : N).

Definition spell (runs : list run) : word :=
  flat_map (fun '(Run a count) => N.iter count (cons a) []) runs.

Definition check (insertable : list nat) (words : list word) (L : Z)
    (runs : list (list run)) (offsets : list Z) : bool :=
  let gaps := map spell runs in
  let first := pad gaps (hd [] words) in
  forallb (forallb (member insertable)) gaps
  && (Z.of_nat (length first) =? L)%Z
  && (length offsets =? length words)
  && forallb (fun '(w, offset) => same (turn (Z.to_nat (offset mod Z.max L 1)) (pad gaps w)) first)
       (combine words offsets).

Theorem sound runs offsets insertable words L : check insertable words L runs offsets = true ->
  exists gaps, equalizes (fun c => In c insertable) gaps words /\
    Z.of_nat (length (pad gaps (hd [] words))) = L.
Proof.
  unfold check. rewrite !andb_true_iff, !forallb_forall, Z.eqb_eq, Nat.eqb_eq.
  set (gaps := map spell runs). intros [[[Hletters HL] Hcount] Hturns].
  assert (Hfirst : forall w, In w words -> rotation (pad gaps w) (pad gaps (hd [] words))).
  { intros w (j & Hj & <-)%(In_nth _ _ []).
    specialize (Hturns (nth j (combine words offsets) ([], 0%Z))).
    rewrite combine_nth in Hturns at 2 by easy. apply same_spec in Hturns as <-.
    - apply turn_rotation.
    - apply nth_In. now rewrite combine_length, Hcount, Nat.min_id. }
  exists gaps. repeat split; [|eauto using common_rotation|assumption].
  apply Forall_forall. intros gap Hgap%Hletters. rewrite forallb_forall in Hgap.
  apply Forall_forall. intros a Ha. now apply member_spec, Hgap.
Qed.
