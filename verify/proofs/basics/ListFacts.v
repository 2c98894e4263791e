(** Facts about lists that the standard library lacks, or whose names depend on its version. *)

From Coq Require Import Arith Lia List Permutation.
Import ListNotations.

Lemma length_of_app {A} (l k : list A) : length (l ++ k) = length l + length k.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_seq n : forall start, length (seq start n) = n.
Proof. induction n; simpl; auto. Qed.

(** A list is the table of its entries. *)
Lemma tabulate {A} (default : A) w : map (fun i => nth i w default) (seq 0 (length w)) = w.
Proof. induction w as [|a w IH]; simpl; [easy|]. now rewrite <- seq_shift, map_map, IH. Qed.

Lemma map_filter {A B} (f : A -> B) keep l :
  map f (filter (fun a => keep (f a)) l) = filter keep (map f l).
Proof. induction l as [|a l IH]; simpl; [easy|]. destruct (keep (f a)); simpl; now rewrite IH. Qed.

Lemma filter_permutation {A} keep (l k : list A) :
  Permutation l k -> Permutation (filter keep l) (filter keep k).
Proof.
  induction 1 as [|a|a b|]; simpl; [easy | | | eauto using perm_trans].
  - destruct (keep a); auto.
  - destruct (keep a), (keep b); auto using perm_swap.
Qed.

Lemma filter_and_rest {A} keep (l : list A) :
  Permutation l (filter keep l ++ filter (fun a => negb (keep a)) l).
Proof.
  induction l as [|a l IH]; simpl; [easy|].
  destruct (keep a); simpl; auto using Permutation_cons_app.
Qed.

(** Two lists of one length are the two rows of a list of pairs. *)
Lemma two_rows (u : list nat) : forall v : list nat, length u = length v ->
  exists w, u = map fst w /\ v = map snd w.
Proof.
  induction u as [|a u IH]; intros [|b v] H; try easy; [now exists []|].
  destruct (IH v) as (w & -> & ->); [auto | now exists ((a, b) :: w)].
Qed.

Lemma NoDup_parts {A} (l k : list A) : NoDup (l ++ k) ->
  NoDup l /\ NoDup k /\ forall a, In a l -> ~ In a k.
Proof.
  induction l as [|a l IH]; simpl; [auto using NoDup_nil|].
  rewrite !NoDup_cons_iff, in_app_iff. intros [Ha (Hl & Hk & Hapart)%IH].
  repeat split; auto. intros b [<-|Hb]; auto.
Qed.

Lemma Forall2_maps {A B C} (R : B -> C -> Prop) (f : A -> B) (g : A -> C) l :
  (forall a, In a l -> R (f a) (g a)) -> Forall2 R (map f l) (map g l).
Proof. induction l; simpl; auto 6. Qed.

Lemma Forall2_weaken {A B} (R S : A -> B -> Prop) l k :
  (forall a b, R a b -> S a b) -> Forall2 R l k -> Forall2 S l k.
Proof. induction 2; auto. Qed.
