(** The paper's Main Theorem: 0s equalize two binary words exactly when their weights are equal.

    Neither an inserted 0 nor a rotation changes the weight. Conversely, words of equal weight make
    a grounded cycle, that has a run of a queue which returns, and that is an equalization. *)

From Coq Require Import Arith Lia List.
From Binequal Require Import Spec Heights Queues Winding.
Import ListNotations.

(** Inserted 0s keep the weight. *)
Lemma weight_pad gaps : Forall (Forall (eq 0)) gaps -> forall w, weight (pad gaps w) = weight w.
Proof.
  induction 1 as [|gap later Hgap _ IH]; [easy|].
  assert (Hzero : weight gap = 0) by (induction Hgap; now subst).
  intros [|a w]; [assumption|]. change (weight (gap ++ [a] ++ pad later w) = weight ([a] ++ w)).
  now rewrite !weight_app, Hzero, IH.
Qed.

(** So does a rotation. *)
Lemma weight_rotation u v : rotation u v -> weight u = weight v.
Proof. intros (a & b & -> & ->). rewrite !weight_app. lia. Qed.

(** Equal words need no insertion. *)
Lemma equal_words insertable u : equalizes insertable [] [u; u].
Proof. apply equalizes_pair; [constructor|]. exists [], u. now rewrite app_nil_r. Qed.

Theorem equalizable_iff_equal_weights : MainTheorem.
Proof.
  intros n u v Hu Hv. split.
  - intros (gaps & Hzeros & Hrotation).
    rewrite <- (weight_pad _ Hzeros u), <- (weight_pad _ Hzeros v).
    apply weight_rotation, Hrotation; simpl; auto.
  - destruct (columns_of n u v Hu Hv) as (w & _ & <- & <-). intros Hweight.
    destruct w as [|c w]; [exists []; apply equal_words|].
    destruct (grounded_cycle (c :: w)) as (h & hs & Hcycle); [easy..|].
    destruct (winding _ _ _ Hcycle) as (s & Hrun & <- & _).
    destruct (closed_run_equalizes _ _ _ _ Hrun (grounded_path _ _ _ _ Hcycle)) as (gaps & H & _).
    now exists gaps.
Qed.
