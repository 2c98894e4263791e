(** Checking a "no" by letter counts.

    An insertion adds the same letters to all words of one length, and a rotation adds none. So
    a group in whose words some letter is not equally frequent is never equalized. *)

From Coq Require Import Arith Bool Lia List.
From Binequal Require Import Spec.
Import ListNotations.

Definition count (a : nat) (w : word) : nat := count_occ Nat.eq_dec w a.

(** An insertion keeps the difference of the counts. *)
Lemma count_pad a gaps : forall u v, length u = length v ->
  count a (pad gaps u) + count a v = count a (pad gaps v) + count a u.
Proof.
  unfold count. induction gaps as [|gap later IH]; intros [|b u] [|c v] H; simpl in *; try lia.
  rewrite !count_occ_app. simpl. specialize (IH u v).
  destruct (Nat.eq_dec b a), (Nat.eq_dec c a); lia.
Qed.

Lemma count_rotation a u v : rotation u v -> count a u = count a v.
Proof. intros (s & t & -> & ->). unfold count. rewrite !count_occ_app. lia. Qed.

Definition differ (a : nat) (words : list word) : bool :=
  let u := hd [] words in
  existsb (fun v => (length u =? length v) && negb (count a u =? count a v)) words.

Definition check (groups : list (list word)) (a : nat) : bool := existsb (differ a) groups.

Theorem sound a insertable groups : check groups a = true ->
  ~ exists gaps, separates insertable gaps groups.
Proof.
  intros (words & Hin & (v & Hv & H)%existsb_exists)%existsb_exists (gaps & Hgroups & _).
  rewrite Forall_forall in Hgroups. destruct (Hgroups words Hin) as [_ Hrotation].
  destruct words as [|u others]; [easy|].
  rewrite andb_true_iff, negb_true_iff, Nat.eqb_eq, Nat.eqb_neq in H. simpl in H.
  pose proof (count_rotation a _ _ (Hrotation u v (in_eq _ _) Hv)).
  pose proof (count_pad a gaps u v). lia.
Qed.
