(** The lower bounds, from the words u = 1..1 10 0..0 and v = 1..1 01 0..0.

    Let them have i 1s before the middle, and j 0s after it. Suppose that an insertion equalizes
    them at length L, with K 1s. Draw a word as a path, on which a 1 rises by L - K and any other
    letter falls by K, so that both padded words return to level 0. The path of v is that of u,
    except for a stretch in the middle where it is lower. So the area under it is smaller. But a
    rotation only lifts or lowers the whole path, and hence v also has the lower lowest point. That
    point is below 0, and in the middle: after i of the 1s, and before j of the 0s. Thus
    i * (L - K) < K * (L - K - j).

    With 0s alone that gives L > (i + 1) * (j + 1), and with both letters L > 2 * (i + j) if i and j
    are at most one apart. *)

From Coq Require Import Lia List ZArith.
From Binequal Require Import Spec ListFacts Heights Queues Weights.
Import ListNotations.

(** * Paths *)

Section Paths.
  Local Open Scope Z_scope.
  Context (L K : Z).

  Definition level (w : word) : Z := L * Z.of_nat (weight w) - K * Z.of_nat (length w).

  (** The least level of a prefix, and the sum of the levels of all prefixes. *)
  Fixpoint lowest (w : word) : Z :=
    match w with [] => 0 | a :: rest => Z.min 0 (level [a] + lowest rest) end.

  Fixpoint area (w : word) : Z :=
    match w with [] => 0 | a :: rest => Z.of_nat (length w) * level [a] + area rest end.

  Lemma level_app u v : level (u ++ v) = level u + level v.
  Proof. unfold level. rewrite weight_app, length_of_app. lia. Qed.

  Lemma level_letters : level [] = 0 /\ level [0%nat] = - K /\ level [1%nat] = L - K.
  Proof. unfold level. simpl. lia. Qed.

  Lemma lowest_bounds w : lowest w <= 0 /\ lowest w <= level w.
  Proof.
    pose proof level_letters. induction w as [|a w IH]; cbn [lowest]; [lia|].
    pose proof (level_app [a] w). cbn [app] in *. lia.
  Qed.

  Lemma lowest_app u v : lowest (u ++ v) = Z.min (lowest u) (level u + lowest v).
  Proof.
    pose proof level_letters. pose proof (lowest_bounds v).
    induction u as [|a u IH]; cbn [app lowest]; [lia|].
    pose proof (level_app [a] u). cbn [app] in *. lia.
  Qed.

  Lemma area_app u v : area (u ++ v) = area u + Z.of_nat (length v) * level u + area v.
  Proof.
    induction u as [|a u IH]; cbn [app area length]; [rewrite (proj1 level_letters); lia|].
    change (level (a :: u)) with (level ([a] ++ u)). rewrite level_app, length_of_app. lia.
  Qed.

  (** Of two rotations that return to 0, the one with less area has the lower lowest point. *)
  Lemma lower_rotation u v : rotation u v -> level u = 0 -> area v < area u -> lowest v < lowest u.
  Proof.
    intros (a & b & -> & ->). rewrite level_app, !area_app, !lowest_app. intros Hreturn Harea.
    replace (level b) with (- level a) in * by lia. assert (0 < level a) by nia. lia.
  Qed.

  (** A path falls by no more than its other letters allow. *)
  Lemma lowest_at_least w : 0 <= K <= L ->
    K * (Z.of_nat (weight w) - Z.of_nat (length w)) <= lowest w.
  Proof.
    intros HK. induction w as [|a w IH]; [simpl; lia|]. pose proof (lowest_bounds w).
    cbn [lowest length]. unfold level, weight in *. cbn [count_occ length].
    destruct (Nat.eq_dec a 1); lia.
  Qed.

  (** If moving a 1 to the right gives a rotation, then that dips below 0 on the way. *)
  Lemma moved_one_dips A M B : 0 < L -> level (A ++ (1 :: M ++ [0]) ++ B)%nat = 0 ->
    rotation (A ++ (1 :: M ++ [0]) ++ B)%nat (A ++ (0 :: M ++ [1]) ++ B)%nat ->
    level A + lowest (0 :: M ++ [1])%nat < 0.
  Proof.
    intros HL Hreturn Hrotation. destruct level_letters as (_ & Hzero & Hone).
    assert (Hlevel : level (0 :: M ++ [1])%nat = level (1 :: M ++ [0])%nat).
    { change (level ([0] ++ M ++ [1])%nat = level ([1] ++ M ++ [0])%nat). rewrite !level_app. lia. }
    apply lower_rotation in Hrotation; [|assumption|].
    - rewrite !lowest_app, Hlevel in Hrotation. pose proof (lowest_bounds A). lia.
    - rewrite !area_app, Hlevel, !length_of_app. cbn [area length].
      rewrite !area_app, !length_of_app. cbn [area length]. rewrite Hzero, Hone. nia.
  Qed.
End Paths.

(** * The worst pairs *)

Definition worst (i j a b : nat) : word := repeat 1 i ++ a :: b :: repeat 0 j.

Lemma worst_binary i j a b : a + b = 1 -> binary (i + j + 2) (worst i j a b).
Proof.
  intros H. unfold worst. split.
  - rewrite length_of_app. simpl. rewrite !repeat_length. lia.
  - apply Forall_forall. intros c Hc.
    apply in_app_or in Hc as [Hc|[Hc|[Hc|Hc]]]; try apply repeat_spec in Hc; lia.
Qed.

Lemma worst_weight i j a b : a + b = 1 -> weight (worst i j a b) = S i.
Proof.
  intros H. unfold worst, weight. rewrite count_occ_app, count_occ_repeat_eq by easy.
  destruct a as [|[|]], b as [|[|]]; try lia; simpl; rewrite count_occ_repeat_neq; lia.
Qed.

(** What comes before a column is padded in one way, whatever follows. *)
Lemma pad_ones i : forall gaps, exists A later, i <= weight A /\
  forall a w, pad gaps (repeat 1 i ++ a :: w) = A ++ a :: pad later w.
Proof.
  induction i as [|i IH]; intros [|gap later].
  - now exists [], [].
  - exists gap, later. split; [lia|easy].
  - exists (repeat 1 (S i)), []. unfold weight. now rewrite count_occ_repeat_eq.
  - destruct (IH later) as (A & rest & HA & H). exists (gap ++ [1] ++ A), rest. split.
    + rewrite !weight_app. change (weight [1]) with 1. lia.
    + intros a w. simpl. now rewrite H, <- app_assoc.
Qed.

Lemma weight_at_most w : weight w <= length w.
Proof. apply count_occ_bound. Qed.

(** Padded 0s are still there. *)
Lemma pad_zeros j : forall gaps, let B := pad gaps (repeat 0 j) in weight B + j <= length B.
Proof.
  induction j as [|j IH]; intros [|gap later]; cbn [pad repeat];
    try pose proof (weight_at_most gap).
  - easy.
  - lia.
  - specialize (IH []). unfold weight in *. simpl in *. lia.
  - specialize (IH later). rewrite weight_app, length_of_app. unfold weight in *. simpl in *. lia.
Qed.

(** Besides its i 1s and j 0s, a padded word has k 1s and z other letters, with k * z > i * j. *)
Theorem worst_pair_product insertable i j gaps : let u := pad gaps (worst i j 1 0) in
  equalizes insertable gaps [worst i j 1 0; worst i j 0 1] ->
  exists k z, weight u = i + k /\ length u = i + k + j + z /\ i * j < k * z.
Proof.
  intros u [_ Hrotation]. specialize (Hrotation _ _ (in_eq _ _) (in_cons _ _ _ (in_eq _ _))).
  destruct (pad_ones i gaps) as (A & later & HA & Hbefore).
  destruct (pad_ones 0 later) as (M & last & _ & Hmiddle). cbn [repeat app] in Hmiddle.
  pose proof (pad_zeros j last) as HB. set (B := pad last _) in HB. cbv zeta in HB.
  assert (E : forall a b, pad gaps (worst i j a b) = A ++ (a :: M ++ [b]) ++ B).
  { intros a b. unfold worst. rewrite Hbefore, Hmiddle. simpl. now rewrite <- app_assoc. }
  assert (Hu : weight u = weight A + weight (0 :: M ++ [1]) + weight B /\
    length u = length A + length (0 :: M ++ [1]) + length B).
  { unfold u, weight. rewrite E, !count_occ_app, !length_of_app. simpl.
    rewrite !count_occ_app, !length_of_app. simpl. lia. }
  pose proof (weight_at_most A). pose proof (weight_at_most (0 :: M ++ [1])).
  rewrite !E in Hrotation.
  apply (moved_one_dips (Z.of_nat (length u)) (Z.of_nat (weight u))) in Hrotation;
    [|cbn [length] in Hu; lia | rewrite <- E; fold u; unfold level; lia].
  pose proof (lowest_at_least (Z.of_nat (length u)) (Z.of_nat (weight u)) (0 :: M ++ [1])) as Hlow.
  specialize (Hlow ltac:(lia)). unfold level in Hrotation.
  destruct (Nat.le_exists_sub i (weight u)) as (k & Hk & _); [lia|].
  destruct (Nat.le_exists_sub (weight u + j) (length u)) as (z & Hz & _); [lia|].
  exists k, z. repeat split; [lia..|].
  assert (Hrise : (z + j) * i <= (z + j) * weight A) by now apply Nat.mul_le_mono_l.
  assert (Hfall : weight u * (length A + length (0 :: M ++ [1]))
    <= weight u * (weight A + weight (0 :: M ++ [1]) + z)) by (apply Nat.mul_le_mono_l; lia).
  rewrite Hz, Hk in *. lia.
Qed.

Lemma halves n : 2 <= n -> exists i j, n = i + j + 2 /\ (i = j \/ i = S j).
Proof.
  destruct (Nat.Even_or_Odd n) as [[m ->]|[m ->]]; [exists (m - 1) | exists m]; exists (m - 1); lia.
Qed.

(** * With 0s alone *)

(** The bound for every weight. *)
Theorem worst_pair_bound i j gaps : equalizes (eq 0) gaps [worst i j 1 0; worst i j 0 1] ->
  S i * S j + 1 <= length (pad gaps (worst i j 1 0)).
Proof.
  intros H. destruct (worst_pair_product _ _ _ _ H) as (k & z & Hk & -> & Hproduct).
  rewrite (weight_pad _ (proj1 H)), worst_weight in Hk by easy. replace k with 1 in * by lia. lia.
Qed.

Theorem quarter_square_is_needed : LowerBound.
Proof.
  intros n Hn. destruct (Nat.eq_dec n 1) as [->|].
  - exists [0], [0]. repeat split; auto. intros gaps _.
    pose proof (pad_zeros 1 gaps). simpl in *. lia.
  - destruct (halves n) as (i & j & -> & Hhalves); [lia|].
    exists (worst i j 1 0), (worst i j 0 1). do 2 (split; [now apply worst_binary|]). split.
    + now rewrite !worst_weight.
    + intros gaps H. rewrite <- (worst_pair_bound _ _ _ H).
      apply Nat.add_le_mono_r, Nat.lt_succ_r, Nat.div_lt_upper_bound; destruct Hhalves; subst; lia.
Qed.

(** * With both letters *)

(** The word 10, i times over. *)
Fixpoint tens (i : nat) : word := match i with 0 => [] | S i => 1 :: 0 :: tens i end.

Lemma tens_length i : length (tens i) = 2 * i.
Proof. induction i; simpl; lia. Qed.

Lemma tens_commute i w : tens i ++ 1 :: 0 :: w = 1 :: 0 :: tens i ++ w.
Proof. induction i as [|i IH]; simpl; now rewrite ?IH. Qed.

(** A 0 after each of the first 1s, and a 1 between each two of the last 0s. *)
Definition alternating (i j : nat) : list word := [] :: repeat [0] i ++ [] :: [] :: repeat [1] j.

Lemma pad_alternating i j a b :
  pad (alternating i j) (worst i (S j) a b) = tens i ++ a :: b :: 0 :: tens j.
Proof.
  assert (Hones : forall later w gap,
    pad (gap :: repeat [0] i ++ later) (repeat 1 i ++ a :: w) = gap ++ tens i ++ a :: pad later w).
  { intros later w. induction i as [|i IH]; intros gap; [easy|].
    exact (f_equal (fun rest => gap ++ 1 :: rest) (IH [0])). }
  unfold alternating, worst. rewrite Hones. simpl. do 4 f_equal.
  induction j as [|j IH]; simpl; now rewrite ?IH.
Qed.

Lemma alternating_equalizes i j :
  equalizes (fun c => c <= 1) (alternating i j) [worst i (S j) 1 0; worst i (S j) 0 1].
Proof.
  apply equalizes_pair.
  - apply Forall_forall. intros gap [<-|Hgap]; [easy|].
    apply in_app_or in Hgap as [H|[H|[H|H]]]; try apply repeat_spec in H; subst; auto.
  - rewrite !pad_alternating. exists [1; 0], (tens i ++ 0 :: tens j).
    rewrite <- app_assoc. cbn [app]. now rewrite !tens_commute, app_nil_r.
Qed.

Theorem twice_the_length_is_needed : BothLettersBound.
Proof.
  intros n Hn. destruct (halves n) as (i & [|j] & -> & Hhalves); [lia..|].
  exists (worst i (S j) 1 0), (worst i (S j) 0 1). do 2 (split; [now apply worst_binary|]).
  split; [now rewrite !worst_weight | split].
  - exists (alternating i j). split; [apply alternating_equalizes|].
    rewrite pad_alternating, length_of_app. cbn [length]. rewrite !tens_length. lia.
  - intros gaps (k & z & _ & -> & Hproduct)%worst_pair_product.
    enough (i + S j < k + z) by lia. apply Nat.square_lt_simpl_nonneg; [lia|].
    pose proof (Z.square_nonneg (Z.of_nat k - Z.of_nat z)). destruct Hhalves; subst; lia.
Qed.
