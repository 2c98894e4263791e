(** Arcs of one length, before and after contraction: the geometry of Theorem 10.

    A cell is a letter with a width: the letter itself and the Os after it. The B of an expanded X
    has the width 0, so that it is at the position of its A. Cells are linked at offset d if a B or
    X comes d positions after each A or X, cyclically.

    Rotating the cells moves all positions alike, and contracting such a BA to X moves none. So both
    keep the cells linked. Linked cells spell a word with the first condition of Theorem 9. *)

From Coq Require Import Lia List ZArith.
From Binequal Require Import Construction PaperDefinitions PaperLists.
Import ListNotations.
Local Open Scope Z_scope.

Definition cell : Type := letter * Z.

(** A letter that passes the test is at position p. *)
Fixpoint occurs (test : letter -> bool) (cells : list cell) (p : Z) : Prop :=
  match cells with
  | [] => False
  | (c, width) :: rest => test c = true /\ p = 0 \/ occurs test rest (p - width)
  end.

Definition linked (cells : list cell) (d : Z) : Prop :=
  forall p, occurs A_or_X cells p ->
  exists turns, occurs B_or_X cells (p + d + turns * sum snd cells).

Lemma occurs_app test x y : forall p,
  occurs test (x ++ y) p <-> occurs test x p \/ occurs test y (p - sum snd x).
Proof.
  induction x as [|[c width] x IH]; intros p; simpl.
  - rewrite Z.sub_0_r. tauto.
  - rewrite IH, Z.sub_add_distr. tauto.
Qed.

Lemma occurs_numbered test (letters : nat -> letter) width n : forall p,
  occurs test (map (fun t => (letters t, width t)) (seq 0 n)) p <->
  exists t, (t < n)%nat /\ test (letters t) = true /\ p = sum width (seq 0 t).
Proof.
  induction n as [|n IH]; intros p; [split; [easy | now intros (t & Ht & _)]|].
  rewrite seq_S, map_app, occurs_app, IH, sum_map. simpl.
  change (fun t => width t) with width. split.
  - intros [(t & Ht & Hat)|[[Htest Hp]|[]]]; [exists t; auto | exists n; repeat split; auto; lia].
  - intros (t & Ht & Htest & ->).
    destruct (Nat.eq_dec t n) as [->|]; [right; left | left; exists t]; repeat split; auto; lia.
Qed.

(** * Rotation *)

Lemma occurs_swap test x y p : occurs test (x ++ y) p ->
  exists turns, occurs test (y ++ x) (p - sum snd x + turns * (sum snd x + sum snd y)).
Proof.
  intros [Hx|Hy]%occurs_app; [exists 1 | exists 0]; apply occurs_app; [right | left].
  - now replace (_ - _) with p by lia.
  - now rewrite Z.add_0_r.
Qed.

Lemma linked_swap x y d : linked (x ++ y) d -> linked (y ++ x) d.
Proof.
  intros Hlinked p (before & Hstart)%occurs_swap.
  apply Hlinked in Hstart as (turns & (after & Hend)%occurs_swap).
  exists (before + turns + after - 1). rewrite sum_app in Hend |- *.
  refine (eq_ind _ _ Hend _ _). ring.
Qed.

(** * Contraction *)

Inductive contracts : list cell -> list cell -> Prop :=
| contracts_nil : contracts [] []
| contracts_keep one x y : contracts x y -> contracts (one :: x) (one :: y)
| contracts_pair width x y : contracts x y ->
    contracts ((B, 0) :: (A, width) :: x) ((X, width) :: y).

Lemma contracts_occurs x y : contracts x y -> sum snd x = sum snd y /\ forall p,
  (occurs A_or_X x p <-> occurs A_or_X y p) /\ (occurs B_or_X x p <-> occurs B_or_X y p).
Proof.
  induction 1 as [|[c width] x y _ [Htotal IH]|width x y _ [Htotal IH]]; [easy|..];
    (split; [simpl; lia|]); intros p; simpl; rewrite ?Z.sub_0_r;
    destruct (IH (p - width)) as [-> ->]; simpl; intuition congruence.
Qed.

Lemma linked_contracts x y d : contracts x y -> linked x d -> linked y d.
Proof.
  intros [Htotal Hoccurs]%contracts_occurs Hlinked p Hstart.
  apply Hoccurs, Hlinked in Hstart as (turns & Hend%Hoccurs). exists turns. now rewrite <- Htotal.
Qed.

(** * The word that cells spell *)

Fixpoint cells_of (s : sequence) (gaps : list Z) : list cell :=
  match s with [] => [] | c :: rest => (c, 1 + hd 0 gaps) :: cells_of rest (tl gaps) end.

Lemma nonnegative_parts gaps : Forall (Z.le 0) gaps -> 0 <= hd 0 gaps /\ Forall (Z.le 0) (tl gaps).
Proof. destruct 1; simpl; auto using Z.le_refl. Qed.

Lemma length_insert s : forall gaps, Forall (Z.le 0) gaps ->
  Z.of_nat (length (insert s gaps)) = sum snd (cells_of s gaps).
Proof.
  induction s as [|c s IH]; intros gaps [Hgap Hgaps]%nonnegative_parts; [easy|].
  cbn [insert cells_of sum snd length]. rewrite length_of_app, repeat_length, <- IH by easy. lia.
Qed.

Lemma nth_after_os k s i : nth i (repeat O k ++ s) O = if (i <? k)%nat then O else nth (i - k) s O.
Proof. revert i. induction k as [|k IH]; intros [|i]; try easy. apply IH. Qed.

Lemma occurs_insert test s : test O = false -> forall gaps p, Forall (Z.le 0) gaps ->
  occurs test (cells_of s gaps) p <->
  exists i, p = Z.of_nat i /\ test (nth i (insert s gaps) O) = true.
Proof.
  intros HO. induction s as [|c s IH]; intros gaps p [Hgap Hgaps]%nonnegative_parts.
  - split; [easy|]. intros ([|i] & _ & Htest); simpl in Htest; congruence.
  - cbn [cells_of occurs insert]. rewrite IH by assumption. set (k := Z.to_nat (hd 0 gaps)). split.
    + intros [[Htest ->]|(i & Hp & Htest)]; [now exists 0%nat|].
      exists (S (length (repeat O k) + i)). split; [rewrite repeat_length; lia|].
      simpl. now rewrite app_nth2_plus.
    + intros ([|i] & -> & Htest); [now left | right]. simpl in Htest. rewrite nth_after_os in Htest.
      destruct (Nat.ltb_spec i k); [congruence|]. exists (i - k)%nat. split; [lia | assumption].
Qed.

Lemma linked_first_condition s gaps d : Forall (Z.le 0) gaps ->
  linked (cells_of s gaps) d -> first_condition (insert s gaps) d.
Proof.
  intros Hgaps Hlinked i _ Hstart.
  destruct (Hlinked (Z.of_nat i)) as (turns & Hend); [apply occurs_insert; eauto|].
  apply occurs_insert in Hend as (j & Hj & Hend); [|easy..]. rewrite <- length_insert in Hj by easy.
  rewrite (cyclic_nth_at O _ j (- turns)); [assumption | | lia].
  apply Nat.nle_gt. intros Hbeyond. now rewrite nth_overflow in Hend.
Qed.
