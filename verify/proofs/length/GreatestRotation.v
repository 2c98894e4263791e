(** The lower bound: the words 1..1 10 0..0 and 1..1 01 0..0 need the length k * z + 1.

    Let them have k 1s and z 0s. Padded, they differ in two places: u has a 1 at p, and v has it
    further on, at q. Read v round the circle as a binary number, from the place that makes this
    number greatest. Reading u from there gives a rotation of v too, so no greater number. Hence
    the reading meets q before p. It begins with a 1, so it begins at q, where z - 1 0s follow.
    As no reading is greater, z - 1 0s follow every 1. In u, z follow the 1 at p. *)

From Coq Require Import Lia List ZArith.
From Binequal Require Import Spec Positions.
Import ListNotations.

(** * Readings *)

(** The binary number whose m digits are those of f from y onwards. *)
Fixpoint reading (m : nat) (f : Z -> nat) (y : Z) : nat :=
  match m with 0 => 0 | S m => 2 * reading m f y + f (y + Z.of_nat m)%Z end.

(** Greater digits make a greater number. *)
Lemma reading_le m f y g y' : (forall i, (0 <= i < Z.of_nat m)%Z -> f (y + i)%Z <= g (y' + i)%Z) ->
  reading m f y <= reading m g y'.
Proof.
  induction m as [|m IH]; intros H; [easy|]. cbn [reading].
  apply Nat.add_le_mono; [apply Nat.mul_le_mono_l, IH; intros i Hi|]; apply H; lia.
Qed.

(** The first digit that differs decides. *)
Lemma reading_lt m f y g y' s : (forall p, f p <= 1) -> (0 <= s < Z.of_nat m)%Z ->
  (forall i, (0 <= i < s)%Z -> f (y + i)%Z <= g (y' + i)%Z) -> f (y + s)%Z < g (y' + s)%Z ->
  reading m f y < reading m g y'.
Proof.
  intros Hbinary Hs Hbefore Hat. induction m as [|m IH]; [lia|]. cbn [reading].
  destruct (Z.eq_dec s (Z.of_nat m)) as [->|].
  - apply reading_le in Hbefore. lia.
  - specialize (Hbinary (y + Z.of_nat m)%Z). lia.
Qed.

(** Among finitely many places, one is the best. *)
Lemma greatest (value : Z -> nat) from to : (from < to)%Z ->
  exists y, (from < y <= to)%Z /\ forall y', (from < y' <= to)%Z -> value y' <= value y.
Proof.
  intros H. apply Z.le_succ_l in H. pattern to. apply Z.le_ind with (4 := H).
  - now intros ? ? ->.
  - exists (Z.succ from). split; [lia|]. intros y' Hy'. now replace y' with (Z.succ from) by lia.
  - intros m Hm (y & Hy & Hbest).
    exists (if le_dec (value y) (value (Z.succ m)) then Z.succ m else y).
    destruct le_dec; (split; [lia|]); intros y' Hy'; specialize (Hbest y');
      destruct (Z.eq_dec y' (Z.succ m)) as [->|]; lia.
Qed.

(** * A necklace that is shifted when one 1 moves on *)

Section MovedOne.
  Local Open Scope Z_scope.
  Context (u v : Z -> nat) (L d p q z : Z).
  Context (periodic : forall y t, v (y + t * L) = v y) (shifted : forall y, u y = v (y - d)).
  Context (binary_v : forall y, (v y <= 1)%nat).
  Context (order : p < q /\ q + z <= p + L /\ 0 < z) (u_at_p : u p = 1%nat) (v_at_q : v q = 1%nat).
  Context (zeros : forall y, p <= y < q + z -> y <> q -> v y = 0%nat).
  Context (elsewhere : forall y, q - L < y < p -> (v y <= u y)%nat).

  Let number := reading (Z.to_nat L).

  (** Some reading of v is the greatest of all, and starts in the turn that ends at p. *)
  Lemma greatest_reading : exists y, p - L < y <= p /\ forall y', (number v y' <= number v y)%nat.
  Proof.
    destruct (greatest (number v) (p - L) p) as (y & Hy & Hbest); [lia|].
    exists y. split; [assumption|]. intros y'.
    pose proof (Z.div_mod (p - y') L). pose proof (Z.mod_pos_bound (p - y') L).
    rewrite <- (Hbest (y' + (p - y') / L * L)) by lia.
    apply reading_le. intros i _. now rewrite Z.add_shuffle0, periodic.
  Qed.

  (** It starts at q. *)
  Lemma greatest_at_q y' : (number v y' <= number v q)%nat.
  Proof.
    destruct greatest_reading as (y & Hy & Hbest). rewrite (Hbest y').
    destruct (Z_le_dec y (q - L)) as [Hearly|Hlate].
    - destruct (Z.eq_dec (y + 1 * L) q) as [<-|Hne].
      + apply reading_le. intros i _. now rewrite Z.add_shuffle0, periodic.
      + apply Nat.lt_le_incl, (reading_lt _ _ _ _ _ 0); [assumption | lia | lia |].
        rewrite !Z.add_0_r, <- (periodic y 1), zeros; lia.
    - enough (number v y < number v (y - d))%nat by (specialize (Hbest (y - d)); lia).
      apply (reading_lt _ _ _ _ _ (p - y)); [assumption | lia | |].
      + intros i Hi. rewrite <- Z.add_sub_swap, <- shifted. apply elsewhere. lia.
      + rewrite <- Z.add_sub_swap, <- shifted, Zplus_minus, zeros; lia.
  Qed.

  (** So any two 1s of u are z or more apart. *)
  Lemma ones_far_apart y y' : u y = 1%nat -> u y' = 1%nat -> y < y' -> y + z <= y'.
  Proof.
    intros Hy Hy' Hlt. apply Z.nlt_ge. intros Hnear.
    apply (Nat.le_ngt _ _) with (1 := greatest_at_q (y - d)).
    apply (reading_lt _ _ _ _ _ (y' - y)); [assumption | lia | |].
    - intros i Hi. rewrite <- Z.add_sub_swap, <- shifted.
      destruct (Z.eq_dec i 0) as [->|]; [rewrite !Z.add_0_r | rewrite zeros]; lia.
    - rewrite <- Z.add_sub_swap, <- shifted, Zplus_minus, zeros; lia.
  Qed.
End MovedOne.

(** * The worst pairs *)

(** With k = i + 1 and z = j + 1, these are [worst i j 1 0] and [worst i j 0 1]. *)
Definition worst (i j a b : nat) : word := repeat 1 i ++ a :: b :: repeat 0 j.

Lemma worst_length i j a b : length (worst i j a b) = i + j + 2.
Proof. unfold worst. rewrite app_length. simpl. rewrite !repeat_length. lia. Qed.

Lemma worst_binary i j a b : a + b = 1 -> binary (i + j + 2) (worst i j a b).
Proof.
  intros H. split; [apply worst_length|]. apply Forall_forall. intros c Hc.
  apply in_app_or in Hc as [Hc|[Hc|[Hc|Hc]]]; try apply repeat_spec in Hc; lia.
Qed.

(** The letter in each column. *)
Lemma worst_letter i j a b c : let e := nth c (worst i j a b) 0 in
  c < i /\ e = 1 \/ c = i /\ e = a \/ c = S i /\ e = b \/ S i < c /\ e = 0.
Proof.
  revert c. induction i as [|i IH].
  - intros [|[|c]]; simpl; rewrite ?nth_repeat; lia.
  - intros [|c]; [|specialize (IH c)]; unfold worst in *; simpl in *; lia.
Qed.

Section WorstPair.
  Context {i j L x d N} (P : positions (eq 0) [worst i j 1 0; worst i j 0 1] (i + j + 2) L x d N).

  (** The 1s of u are its first k columns. *)
  Lemma ones_of_u c t : c <= i -> N (x c + t * L)%Z = 1.
  Proof.
    intros Hc. pose proof (d_first P). rewrite (letter_at P 0 c t) by (simpl length; lia).
    pose proof (worst_letter i j 1 0 c). unfold letter. simpl in *. lia.
  Qed.

  (** Those of v are its first k - 1, and column k. *)
  Lemma ones_of_v y : N (y + d 1%nat)%Z = 0 \/
    N (y + d 1%nat)%Z = 1 /\ exists c t, y = (x c + t * L)%Z /\ (c < i \/ c = S i).
  Proof.
    destruct (Nat.eq_dec 0 (N (y + d 1%nat)%Z)) as [|Hban]; [now left | right].
    destruct (banned_is_column P 1 y (le_n 2) Hban) as (c & t & Hc & Hy & Hletter).
    pose proof (worst_letter i j 0 1 c). unfold letter in Hletter. simpl in *.
    split; [|exists c, t]; lia.
  Qed.

  (** Columns are at least one apart. *)
  Lemma spread c e : c <= e < i + j + 2 -> (x c + Z.of_nat (e - c) <= x e)%Z.
  Proof.
    intros [H He]. induction H as [|e H IH]; [lia|]. pose proof (x_increasing P e (S e)). lia.
  Qed.

  (** From column k, z columns lead round to column 0. *)
  Lemma last_zeros : (x (S i) + Z.of_nat (S j) <= x 0%nat + L)%Z.
  Proof.
    pose proof (spread (S i) (S i + j)). pose proof (x_range P (S i + j)).
    pose proof (x_range P 0). lia.
  Qed.

  (** The padded words are such a necklace, with p at column k - 1 and q at column k. *)
  Lemma columns_far_apart c : c < i -> (x c + Z.of_nat (S j) <= x (S c))%Z.
  Proof.
    intros Hc. pose proof last_zeros as Hlast. pose proof (L_positive P) as HL.
    pose proof (x_increasing P i (S i)) as Hpq. pose proof (spread 0 i) as Hfirst.
    assert (Hu : forall e, e <= i -> N (x e) = 1).
    { intros e He. now rewrite <- (ones_of_u e 0), Z.add_0_r. }
    apply (ones_far_apart N (fun y => N (y + d 1%nat)%Z) L (d 1) (x i) (x (S i))); auto with arith.
    - intros y t. now rewrite Z.add_shuffle0, (N_periodic P).
    - intros y. now rewrite Z.sub_add.
    - intros y. destruct (ones_of_v y); lia.
    - lia.
    - rewrite (N_column P 1) by (simpl; lia).
      pose proof (worst_letter i j 0 1 (S i)). unfold letter. simpl in *. lia.
    - intros y Hy Hq. destruct (ones_of_v y) as [|(_ & e & t & -> & He)]; [assumption | exfalso].
      pose proof (spread 0 e). pose proof (x_increasing P e i).
      assert (t = 0%Z) as -> by (destruct He as [| ->]; nia). destruct He as [| ->]; lia.
    - intros y Hy. destruct (ones_of_v y) as [->|(-> & e & t & -> & [He| ->])]; [lia|..].
      + rewrite ones_of_u; lia.
      + destruct (Z_lt_dec t 0); nia.
    - apply (x_increasing P). lia.
  Qed.

  (** Add up the distances from each 1 of u to the next. *)
  Lemma worst_pair_is_long : (Z.of_nat (S i * S j + 1) <= L)%Z.
  Proof.
    assert (Hsum : forall c, c <= i -> (x 0%nat + Z.of_nat (c * S j) <= x c)%Z).
    { induction c as [|c IH]; intros Hc; [lia|]. pose proof (columns_far_apart c). lia. }
    specialize (Hsum i). pose proof (x_increasing P i (S i)). pose proof last_zeros. lia.
  Qed.
End WorstPair.

(** The bound for every weight. *)
Theorem worst_pair_bound i j gaps : equalizes (eq 0) gaps [worst i j 1 0; worst i j 0 1] ->
  S i * S j + 1 <= length (pad gaps (worst i j 1 0)).
Proof.
  intros H. apply (equalizes_positions _ _ _ _ (i + j + 2)) in H as (x & d & N & P).
  - apply Nat2Z.inj_le, (worst_pair_is_long P).
  - lia.
  - auto using worst_length.
Qed.

Theorem quarter_square_is_needed : LowerBound.
Proof.
  intros n Hn. destruct (Nat.eq_dec n 1) as [->|].
  - exists [0], [0]. repeat split; auto. intros gaps _.
    pose proof (pad_place gaps [0] 0). simpl in *. lia.
  - assert (exists i j, n = i + j + 2 /\ (i = j \/ i = S j)) as (i & j & -> & Hhalves).
    { destruct (Nat.Even_or_Odd n) as [[m ->]|[m ->]]; [exists (m - 1) | exists m];
        exists (m - 1); lia. }
    exists (worst i j 1 0), (worst i j 0 1). do 2 (split; [now apply worst_binary|]). split.
    + unfold weight, worst. now rewrite !count_occ_app.
    + intros gaps H. rewrite <- (worst_pair_bound _ _ _ H).
      apply Nat.add_le_mono_r, Nat.lt_succ_r, Nat.div_lt_upper_bound; destruct Hhalves; subst; lia.
Qed.
