(** Problem 2: pairs in which a letter cannot be left out.

    Ban a letter, and suppose that inserting the others makes v a shift of u, though u <> v. The
    shift carries the banned columns of u onto those of v. It fixes no column, or it would be the
    identity; so the letter is not in just one column that both words share. If they share two,
    and each has one more, on opposite sides of those two, then the shift is half a turn. It then
    swaps the two further columns, whose other letters must therefore agree. *)

From Coq Require Import Lia List Permutation ZArith.
From Binequal Require Import Spec Positions.
Import ListNotations.

(** * The shift *)

Section Shift.
  Context {insertable u v n L x d N} (P : positions insertable [u; v] n L x d N).

  (** The shift carries column i of u onto column j of v. *)
  Definition carries (i j : nat) : Prop := (x j + d 1%nat = x i \/ x j + d 1%nat = x i + L)%Z.

  (** It carries each letter onto an equal one. *)
  Lemma carries_letter i j : i < n -> j < n -> carries i j -> nth i u 0 = nth j v 0.
  Proof.
    intros Hi Hj H. pose proof (d_first P) as Hd.
    change (letter [u; v] 0 i = letter [u; v] 1 j). rewrite <- (N_column P 1 j) by auto.
    symmetry.
    destruct H; [apply (letter_at P 0 i 0) | apply (letter_at P 0 i 1)]; simpl length; lia.
  Qed.

  (** A banned letter of v comes from a column of u. *)
  Lemma banned_carried j : j < n -> ~ insertable (nth j v 0) ->
    exists i, i < n /\ nth i u 0 = nth j v 0 /\ carries i j.
  Proof.
    intros Hj Hban.
    assert (HN : N (x j + d 1%nat + d 0%nat)%Z = nth j v 0).
    { rewrite (d_first P), Z.add_0_r. apply (N_column P 1 j); auto. }
    destruct (banned_is_column P 0 (x j + d 1%nat)) as (i & z & Hi & Hz & Hletter);
      [simpl; lia | now rewrite HN |].
    exists i. rewrite <- HN. repeat split; try assumption.
    pose proof (x_range P i Hi). pose proof (x_range P j Hj). pose proof (d_range P 1 (le_n 2)).
    assert (z = 0 \/ z = 1)%Z as [-> | ->] by nia; unfold carries; lia.
  Qed.

  (** A shift that fixes a column is the identity. *)
  Lemma fixes_a_column a : length u = n -> length v = n -> carries a a -> u = v.
  Proof.
    intros Hu Hv H. pose proof (d_range P 1 (le_n 2)).
    apply (nth_ext _ _ 0 0); [lia|]. intros c Hc.
    apply carries_letter; unfold carries in *; lia.
  Qed.

  (** Exactly one of p and q lies between a and b. *)
  Definition opposite (a b p q : nat) : Prop :=
    a < p < b /\ (q < a \/ b < q) \/ a < q < b /\ (p < a \/ b < p).

  (** A shift keeps cyclic order. If it carries a, b, p onto a, b, q in some order, it fixes a
      column, or it swaps a with b and p with q. *)
  Lemma half_turn a b p q : b < n -> p < n -> q < n -> opposite a b p q ->
    (forall j, In j [a; b; q] -> carries a j \/ carries b j \/ carries p j) ->
    carries a a \/ carries q p.
  Proof.
    intros Hb Hp Hq Hsides Honto.
    pose proof (d_range P 1 (le_n 2)) as Hd. pose proof (x_increasing P) as Hlt.
    assert (Ha : a < n) by (unfold opposite in Hsides; lia).
    assert (Horder : (x a < x p < x b /\ (x q < x a \/ x b < x q) \/
                      x a < x q < x b /\ (x p < x a \/ x b < x p))%Z).
    { destruct Hsides as [[[? ?] [?|?]]|[[? ?] [?|?]]]; auto 8. }
    apply (x_range P) in Ha, Hb, Hp, Hq.
    rewrite <- Forall_forall, !Forall_cons_iff in Honto. destruct Honto as (Ca & Cb & Cq & _).
    clear Hsides. unfold carries in *. lia.
  Qed.
End Shift.

(** * Two patterns that a banned letter cannot have *)

Section Patterns.
  Context (insertable : nat -> Prop) (u v : word) (c : nat).
  Context (same_length : length v = length u) (different : u <> v) (banned : ~ insertable c).

  (** The letter c is nowhere in u but in the given columns. *)
  Definition only_in (columns : list nat) : Prop :=
    forall i, i < length u -> nth i u 0 = c -> In i columns.

  (** The letter is in one column, which the words share. *)
  Lemma one_shared_column a : a < length u -> only_in [a] -> nth a v 0 = c ->
    ~ equalizable insertable [u; v].
  Proof.
    intros Ha Hu Hv [gaps H].
    apply (equalizes_positions _ _ _ _ (length u)) in H as (x & d & N & P); [|lia|auto].
    destruct (banned_carried P a) as (i & Hi & Hletter & Hcarried); [lia | now rewrite Hv |].
    destruct (Hu i) as [<-|[]]; [lia..|]. now apply different, (fixes_a_column P a).
  Qed.

  (** The letter is in two shared columns a and b, and on opposite sides of them in p and q. *)
  Lemma two_shared_columns a b p q : b < length u -> p < length u -> q < length u ->
    opposite a b p q -> only_in [a; b; p] -> Forall (fun j => nth j v 0 = c) [a; b; q] ->
    nth q u 0 <> nth p v 0 -> ~ equalizable insertable [u; v].
  Proof.
    intros Hb Hp Hq Hsides Hu Hv Hother [gaps H].
    apply (equalizes_positions _ _ _ _ (length u)) in H as (x & d & N & P); [|lia|auto].
    destruct (half_turn P a b p q Hb Hp Hq Hsides) as [Hfixed|Hswapped].
    - intros j Hj. pose proof (proj1 (Forall_forall _ _) Hv j Hj) as Hc. simpl in Hj, Hc.
      destruct (banned_carried P j) as (i & Hi & Hletter & Hcarried);
        [unfold opposite in Hsides; lia | now rewrite Hc |].
      destruct (Hu i) as [<-|[<-|[<-|[]]]]; auto. congruence.
    - now apply different, (fixes_a_column P a).
    - now apply Hother, (carries_letter P).
  Qed.
End Patterns.

(** * The paper's pair: the 0s of 012 and 021 share their column *)

Theorem zero_cannot_be_left_out : FixedLetterClaim.
Proof.
  apply (one_shared_column _ _ _ 0) with (a := 0); simpl; try easy; try lia.
  intros [|[|[|i]]]; simpl; lia.
Qed.

(** * The counterexample, with a shared column for each of m further letters *)

Definition first_word (m : nat) : word := [0; 1; 2; 1; 2; 0; 2; 0; 1] ++ seq 3 m.
Definition second_word (m : nat) : word := [1; 1; 2; 2; 2; 0; 0; 0; 1] ++ seq 3 m.

(** To look for a letter in the first word, try nine columns, and then the letter's own. *)
Lemma first_word_columns m c columns :
  Forall (fun i => nth i (first_word m) 0 = c -> In i columns) (seq 0 9) ->
  (3 <= c -> In (6 + c) columns) -> only_in (first_word m) c columns.
Proof.
  intros Hnine Hown i Hi Hc. destruct (lt_dec i 9).
  - apply (proj1 (Forall_forall _ _) Hnine); [apply in_seq; lia | assumption].
  - unfold first_word in Hi, Hc. rewrite app_length, seq_length in Hi. simpl length in Hi.
    rewrite app_nth2, seq_nth in Hc by (simpl length; lia). simpl length in Hc.
    replace i with (6 + c) by lia. apply Hown. lia.
Qed.

(** Each of 0, 1 and 2 has the second pattern, and each further letter has the first. *)
Lemma every_letter_is_needed m c : c < 3 + m ->
  ~ equalizable (fun a => a <> c) [first_word m; second_word m].
Proof.
  intros Hc.
  destruct c as [|[|[|c]]];
    [ apply (two_shared_columns _ _ _ 0) with (a := 5) (b := 7) (p := 0) (q := 6)
    | apply (two_shared_columns _ _ _ 1) with (a := 1) (b := 8) (p := 3) (q := 0)
    | apply (two_shared_columns _ _ _ 2) with (a := 2) (b := 4) (p := 6) (q := 3)
    | apply (one_shared_column _ _ _ (3 + c)) with (a := 9 + c) ];
    try apply first_word_columns; repeat apply Forall_cons; unfold opposite; simpl;
    rewrite ?seq_length, ?seq_nth; easy || lia.
Qed.

Theorem counterexample_over_every_alphabet : NoLetterCanBeLeftOut.
Proof.
  intros q Hq. exists (first_word (q - 3)), (second_word (q - 3)). split; [|split].
  - apply Permutation_app_tail, (Permutation_count_occ Nat.eq_dec). now intros [|[|[|c]]].
  - intros c. unfold first_word. rewrite in_app_iff, in_seq. simpl. lia.
  - intros c Hc. apply every_letter_is_needed. lia.
Qed.
