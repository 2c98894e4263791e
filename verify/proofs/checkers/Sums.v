(** Weighted sums of unknowns, and two ways to bound them.

    Unknowns between 0 and a top give a sum between the top times the negative weights, and the top
    times the positive ones. For increasing unknowns, Abel's summation moves the weights onto the
    gaps between them, each of which is at least 1. *)

From Coq Require Import Lia List ZArith.
Import ListNotations.
Local Open Scope Z_scope.

Fixpoint sum (v : list Z) : Z := match v with [] => 0 | a :: rest => a + sum rest end.

(** The sum of v[i] * f i. *)
Fixpoint dot (v : list Z) (f : nat -> Z) : Z :=
  match v with [] => 0 | a :: rest => a * f 0%nat + dot rest (fun i => f (S i)) end.

Lemma dot_ext v : forall f g, (forall i, (i < length v)%nat -> f i = g i) -> dot v f = dot v g.
Proof.
  induction v as [|a v IH]; intros f g H; simpl in *; [easy|].
  rewrite H by lia. f_equal. apply IH. intros. apply H. lia.
Qed.

Lemma dot_zero v : forallb (Z.eqb 0) v = true -> forall f, dot v f = 0.
Proof. induction v as [|[] v IH]; simpl; intros H f; try easy. now apply IH. Qed.

(** Add a to the weight of unknown i. *)
Fixpoint bump (i : nat) (a : Z) (v : list Z) : list Z :=
  match i with O => hd 0 v + a :: tl v | S i => hd 0 v :: bump i a (tl v) end.

Lemma dot_bump i a : forall v f, dot (bump i a v) f = dot v f + a * f i.
Proof. induction i as [|i IH]; intros [|b v] f; simpl; rewrite ?IH; simpl; lia. Qed.

(** k * u + v. *)
Fixpoint add_times (k : Z) (u v : list Z) : list Z :=
  match u with [] => v | a :: rest => k * a + hd 0 v :: add_times k rest (tl v) end.

Lemma dot_add_times k u : forall v f, dot (add_times k u v) f = k * dot u f + dot v f.
Proof. induction u as [|a u IH]; intros [|b v] f; simpl; rewrite ?IH; simpl; lia. Qed.

(** * Bounded unknowns *)

Fixpoint negatives (v : list Z) : Z :=
  match v with [] => 0 | a :: rest => Z.min a 0 + negatives rest end.

Fixpoint positives (v : list Z) : Z :=
  match v with [] => 0 | a :: rest => Z.max a 0 + positives rest end.

Lemma signs v : negatives v <= 0 <= positives v.
Proof. induction v; simpl; lia. Qed.

Lemma dot_bounds top v : forall f, (forall i, 0 <= f i <= top) ->
  negatives v * top <= dot v f <= positives v * top.
Proof.
  induction v as [|a v IH]; intros f H; simpl; [lia|].
  specialize (IH _ (fun i => H (S i))). specialize (H 0%nat). nia.
Qed.

(** * Increasing unknowns *)

Fixpoint on_gaps (t : Z) (v : list Z) : list Z :=
  match v with [] => [] | a :: rest => t - a :: on_gaps (t - a) rest end.

(** The right side is the sum of (on_gaps t v)[i] * (y (i + 1) - y i). *)
Lemma abel v : forall t y, (forall i, (i < length v)%nat -> y i < y (S i)) ->
  forallb (Z.leb 0) (on_gaps t v) = true ->
  sum (on_gaps t v) <= dot v y + (t - sum v) * y (length v) - t * y 0%nat.
Proof.
  induction v as [|a v IH]; intros t y Hy H; simpl in *; [lia|].
  apply andb_prop in H as [Ha%Z.leb_le H].
  apply (IH _ (fun i => y (S i))) in H; [|intros; apply Hy; lia].
  specialize (Hy 0%nat (Nat.lt_0_succ _)). nia.
Qed.
