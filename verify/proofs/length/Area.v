(** The upper bound: the length n * n / 4 + 1 is enough.

    Let the words have k 1s and z 0s, and let their grounded cycle have l columns at height 0 and
    heights that add up to an area W. Its run has a queue of d = z + 1 - l places, and so a length
    L <= n + k * d - W.

    If l >= 1, then W >= n - l gives L <= k * z + 1. The same holds with the words swapped.
    Otherwise each column's heights in the two orders add up to one constant, which is at least 3
    unless the words are equal. So one order has W >= 3 * n / 2, and L <= k * (z + 1) - n / 2. *)

From Coq Require Import Arith Lia List.
From Binequal Require Import Spec Positions Heights Queues Winding Weights.
Import ListNotations.

#[local] Coercion Nat.b2n : bool >-> nat.

(** 0s equalize u and v at this length or less. *)
Definition within (bound : nat) (u v : word) : Prop :=
  exists gaps, equalizes (eq 0) gaps [u; v] /\ length (pad gaps u) <= bound.

(** * One order of the words *)

(** A product is at most a quarter of the square of the sum. *)
Lemma product_bound k z : 4 * (k * z) <= (k + z) * (k + z).
Proof.
  destruct (Nat.le_ge_cases k z) as [H|H]; apply Nat.le_exists_sub in H as (e & -> & _); lia.
Qed.

(** The bound, without the division. *)
Lemma below_quarter L m : 4 * L <= m + 4 -> L <= m / 4 + 1.
Proof. intros H. enough (L - 1 <= m / 4) by lia. apply Nat.div_le_lower_bound; lia. Qed.

(** A column that is not at height 0 adds to the area. *)
Lemma area_and_lows h w hs e : path h w hs e -> length w <= list_sum hs + lows hs.
Proof. induction 1 as [|a b over]; [easy|]. destruct (b + over); simpl; lia. Qed.

(** The run is short enough if a column is at height 0, or if the area is large. *)
Lemma low_or_large h w hs : let n := length w in
  grounded h w hs h -> 1 <= weight (upper w) -> 1 <= lows hs \/ 3 * n <= 2 * list_sum hs ->
  within (n * n / 4 + 1) (upper w) (lower w).
Proof.
  intros n Hcycle Hk Hcase. pose proof (grounded_path _ _ _ _ Hcycle) as Hpath.
  destruct (winding _ _ _ Hcycle) as (s & Hrun & <- & Hd).
  destruct (closed_run_equalizes _ _ _ _ Hrun Hpath) as (gaps & Hgaps & HL).
  exists gaps. split; [assumption|]. apply below_quarter.
  pose proof (path_rise _ _ _ _ Hpath) as Hweights. pose proof (area_and_lows _ _ _ _ Hpath) as HW.
  fold n in Hd, HL, HW. set (k := weight (upper w)) in *.
  destruct (lows hs) as [|l].
  - pose proof (product_bound k (length s)) as H. replace (k + length s) with (n + 1) in H; lia.
  - pose proof (product_bound k (length s + l)) as H.
    replace (k + (length s + l)) with n in H by lia. assert (l <= k * l) by nia. lia.
Qed.

(** * Swapping the words *)

Definition swap (w : list column) : list column := map (fun c => (snd c, fst c)) w.

Lemma upper_swap w : upper (swap w) = lower w.
Proof. apply map_map. Qed.

Lemma lower_swap w : lower (swap w) = upper w.
Proof. apply map_map. Qed.

(** An insertion serves both orders of the words. *)
Lemma within_swapped bound u v : length u = length v -> within bound v u -> within bound u v.
Proof.
  intros Hlength (gaps & [Hzeros Hrotation] & HL). exists gaps. split.
  - apply equalizes_pair, Hrotation; simpl; auto.
  - now rewrite (pad_length gaps u v).
Qed.

(** Where one order rises the other falls, so a column's two heights have a constant sum. *)
Lemma two_areas h w hs e : path h w hs e -> forall h' hs' e', path h' (swap w) hs' e' ->
  list_sum hs + list_sum hs' = length w * (h + h').
Proof.
  induction 1 as [|a b over w hs e _ IH]; intros h' hs' e' H; [now inversion H|].
  inversion H as [|? ? ? ? ? ? Hrest]. subst. specialize (IH _ _ _ Hrest). simpl. lia.
Qed.

(** A path that has no column at height 0 does not start there, unless it is empty. *)
Lemma starts_above h w hs e : path h w hs e -> lows hs = 0 -> w <> [] \/ 1 <= e -> 1 <= h.
Proof. destruct 1 as [|a b over]; [now intros _ [|]|]. destruct (b + over); simpl; lia. Qed.

(** If neither order comes down to 0, then that sum is at least 3 where the words differ. *)
Lemma tall_or_equal h w hs e : path h w hs e -> forall h' hs' e', path h' (swap w) hs' e' ->
  lows hs = 0 -> lows hs' = 0 -> 1 <= e -> 1 <= e' -> 3 <= h + h' \/ upper w = lower w.
Proof.
  induction 1 as [|a b over w hs e Hpath IH]; intros h' hs' e' H Hl Hl' He He'; [now right|].
  inversion H as [|? ? over' ? rest ? Hpath']. subst. simpl in Hl, Hl'.
  destruct (Nat.eqb_spec (b + over) 0), (Nat.eqb_spec (a + over') 0); try easy.
  destruct (IH _ _ _ Hpath' Hl Hl' He He') as [Htall|Hequal]; [lia|].
  apply starts_above in Hpath, Hpath'; auto. simpl. rewrite Hequal.
  destruct a, b; simpl in *; auto; lia.
Qed.

(** * The bound *)

(** Words with no 1 are equal. *)
Lemma weightless w : weight (upper w) = 0 -> weight (lower w) = 0 -> upper w = lower w.
Proof. induction w as [|[[|] [|]] w IH]; try easy. simpl. intros Hu Hv. now rewrite IH. Qed.

(** For different words, one of the two orders has a short run. *)
Lemma different_words w : let n := length w in
  weight (upper w) = weight (lower w) -> upper w <> lower w ->
  within (n * n / 4 + 1) (upper w) (lower w).
Proof.
  intros n Hweight Hdifferent. assert (Hw : w <> [] /\ swap w <> []) by now destruct w.
  assert (Hk : 1 <= weight (upper w)).
  { apply Nat.nlt_ge. intros Hzero. apply Hdifferent, weightless; lia. }
  destruct (grounded_cycle w) as (h & hs & Hcycle); [easy..|].
  destruct (grounded_cycle (swap w)) as (h' & hs' & Hcycle');
    [easy | now rewrite upper_swap, lower_swap |].
  enough ((1 <= lows hs \/ 3 * n <= 2 * list_sum hs) \/
          (1 <= lows hs' \/ 3 * n <= 2 * list_sum hs')) as [Hcase|Hcase].
  - now apply (low_or_large h w hs).
  - apply within_swapped; [unfold upper, lower; now rewrite !map_length|].
    pose proof (low_or_large _ _ _ Hcycle') as H. rewrite upper_swap, lower_swap in H.
    unfold swap in H. rewrite map_length in H. apply H; [lia | assumption].
  - apply grounded_path in Hcycle, Hcycle'.
    destruct (lows hs) eqn:Hl, (lows hs') eqn:Hl'; try lia.
    destruct (tall_or_equal _ _ _ _ Hcycle _ _ _ Hcycle' Hl Hl') as [Htall|]; [..|easy].
    + apply (starts_above _ _ _ _ Hcycle); tauto.
    + apply (starts_above _ _ _ _ Hcycle'); tauto.
    + pose proof (two_areas _ _ _ _ Hcycle _ _ _ Hcycle'). nia.
Qed.

Theorem quarter_square_is_enough : UpperBound.
Proof.
  intros n u v Hu Hv Hweight. destruct (list_eq_dec Nat.eq_dec u v) as [<-|Hdifferent].
  - exists []. split; [apply equal_words|]. apply below_quarter. simpl pad. rewrite (proj1 Hu).
    destruct n as [|[|[|n]]]; lia.
  - destruct (columns_of n u v Hu Hv) as (w & <- & <- & <-). now apply different_words.
Qed.
