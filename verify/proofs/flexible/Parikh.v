(** The theorem of Thongjarast, Pasiphol and Ruangwises (arXiv:2604.19504): if every letter may be
    inserted, two words are equalizable exactly when their letter counts agree.

    The statement is theirs, and the proof here is a case of Flexible.v. With nothing banned, the
    one matching has no link. So it has no cycle, and the columns may stay where they are.
    Conversely, an insertion and a rotation keep the differences of the counts. *)

From Coq Require Import Lia List Permutation ZArith.
From Binequal Require Import Spec Counts Insertions Flexible.
Import ListNotations.

Lemma equalizable_permutation insertable u v : length u = length v ->
  equalizable insertable [u; v] -> Permutation u v.
Proof.
  intros Hlength (gaps & _ & Hrotation). apply (Permutation_count_occ Nat.eq_dec). intros a.
  pose proof (count_pad a gaps u v Hlength) as Hpad.
  rewrite (count_rotation a _ (pad gaps v)) in Hpad by (apply Hrotation; simpl; auto).
  unfold count in Hpad. lia.
Qed.

Theorem equalizable_iff_equal_counts : ParikhTheorem.
Proof.
  intros u v Hlength. split; [now apply equalizable_permutation | intros Hcounts].
  assert (Hnone : columns_where (fun _ => false) u = []).
  { unfold columns_where. now induction (seq 0 (length u)). }
  eapply allow_more; [|apply (flexible_matching_equalizes (fun _ => false) u v Hcounts 0)];
    rewrite ?Hnone.
  - now intros a [Ha _].
  - easy.
  - now intros c e (i & Hi & _).
  - apply empty_matching_flexible.
Qed.
