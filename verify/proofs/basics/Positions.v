(** From an insertion to positions: the start of every proof that something cannot be done.

    Suppose that an insertion equalizes some words of length n, at length L. It puts column c at a
    position x c. The padded words are rotations of the first, which we read round and round as a
    necklace N: word j has the letter N (p + d j) at position p. A position either is a column, up
    to whole turns, or has the same insertable letter in every word.

    If the insertion only equalizes each of some groups, the same holds with a necklace N g for each
    group g. A group goes by the index of its first word. *)

From Coq Require Import Lia List ZArith.
From Binequal Require Import Spec.
Import ListNotations.

(** The letter of word j in column c. *)
Definition letter (words : list word) (j c : nat) : nat := nth c (nth j words []) 0.

Record grouped_positions (insertable : nat -> Prop) (words : list word) (group : nat -> nat)
    (n : nat) (L : Z) (x d : nat -> Z) (N : nat -> Z -> nat) : Prop := {
  L_positive : (0 < L)%Z;
  x_range : forall c, c < n -> (0 <= x c < L)%Z;
  x_increasing : forall c e, c < e < n -> (x c < x e)%Z;
  d_first : d 0 = 0%Z;
  d_range : forall j, j < length words -> (0 <= d j < L)%Z;
  necklaces_periodic : forall g p z, N g (p + z * L)%Z = N g p;
  N_column : forall j c, j < length words -> c < n ->
    N (group j) (x c + d j)%Z = letter words j c;
  column_or_inserted : forall p,
    (exists c z, c < n /\ p = (x c + z * L)%Z) \/
    (insertable (N 0 p) /\ forall j, j < length words -> N (group j) (p + d j)%Z = N 0 p)
}.

(** With one group there is one necklace. *)
Definition positions insertable words n L x d (N : Z -> nat) : Prop :=
  grouped_positions insertable words (fun _ => 0) n L x d (fun _ => N).

Arguments L_positive {insertable words group n L x d N}.
Arguments x_range {insertable words group n L x d N}.
Arguments x_increasing {insertable words group n L x d N}.
Arguments d_first {insertable words group n L x d N}.
Arguments d_range {insertable words group n L x d N}.
Arguments necklaces_periodic {insertable words group n L x d N}.
Arguments N_column {insertable words group n L x d N}.
Arguments column_or_inserted {insertable words group n L x d N}.

(** * Where an insertion puts the columns *)

Fixpoint place (gaps : list word) (c : nat) : nat :=
  match gaps, c with
  | [], _ => c
  | gap :: _, 0 => length gap
  | gap :: later, S c => length gap + S (place later c)
  end.

(** The columns stay in order. *)
Lemma place_increasing gaps : forall c e, c < e -> place gaps c < place gaps e.
Proof.
  induction gaps as [|gap later IH]; intros [|c] [|e] H; simpl; try lia.
  specialize (IH c e). lia.
Qed.

(** Words of one length are padded to one length. *)
Lemma pad_length gaps : forall u v,
  length u = length v -> length (pad gaps u) = length (pad gaps v).
Proof.
  induction gaps as [|gap later IH]; intros [|a u] [|b v] H; simpl in *; try lia.
  rewrite !app_length. simpl. rewrite (IH u v); lia.
Qed.

(** A column's place lies in the padded word, and has the column's letter. *)
Lemma pad_place gaps : forall w c, c < length w ->
  place gaps c < length (pad gaps w) /\ nth (place gaps c) (pad gaps w) 0 = nth c w 0.
Proof.
  induction gaps as [|gap later IH]; [easy|].
  intros [|a w] [|c] H; simpl in *; try lia; rewrite app_length; simpl.
  - rewrite nth_middle. lia.
  - rewrite app_nth2_plus. simpl. specialize (IH w c). lia.
Qed.

(** Any other place has an insertable letter, which does not depend on the word. *)
Lemma pad_elsewhere (insertable : nat -> Prop) gaps : Forall (Forall insertable) gaps ->
  forall u p, p < length (pad gaps u) ->
  (exists c, c < length u /\ p = place gaps c) \/
  (exists a, insertable a /\ forall w, length w = length u -> nth p (pad gaps w) 0 = a).
Proof.
  induction 1 as [|gap later Hgap _ IH]; intros u p Hp; [left; now exists p|].
  destruct (lt_dec p (length gap)) as [Hin|Hout].
  - right. exists (nth p gap 0). split; [now apply Forall_nth|].
    intros [|b w] _; simpl; [reflexivity | now apply app_nth1].
  - destruct u as [|a u]; [easy|]. simpl in Hp. rewrite app_length in Hp. simpl in Hp.
    destruct (p - length gap) as [|q] eqn:Hq; [left; exists 0; simpl; lia|].
    destruct (IH u q) as [(c & Hc & ->)|(b & Hb & Hall)]; [lia|left|right].
    + exists (S c). simpl. lia.
    + exists b. split; [assumption|]. intros [|b' w] Hw; [easy|]. simpl in *.
      rewrite app_nth2, Hq by lia. apply Hall. lia.
Qed.

(** * Necklaces *)

Local Open Scope Z_scope.

Definition necklace (w : word) (p : Z) : nat :=
  nth (Z.to_nat (p mod Z.of_nat (length w))) w 0%nat.

(** A whole number of turns after place i comes letter i. *)
Lemma necklace_at w p i z : (i < length w)%nat -> p = Z.of_nat i + z * Z.of_nat (length w) ->
  necklace w p = nth i w 0%nat.
Proof.
  intros Hi ->. unfold necklace. now rewrite Z_mod_plus_full, Z.mod_small, Nat2Z.id by lia.
Qed.

(** Every position is some whole turns from a place in the first turn. *)
Lemma whole_turns p len : (0 < len)%nat ->
  exists i z, (i < len)%nat /\ p = Z.of_nat i + z * Z.of_nat len.
Proof.
  intros H. exists (Z.to_nat (p mod Z.of_nat len)), (p / Z.of_nat len).
  pose proof (Z.mod_pos_bound p (Z.of_nat len)). pose proof (Z.div_mod p (Z.of_nat len)). lia.
Qed.

(** A rotation shifts the necklace. *)
Lemma rotation_shift u v : rotation u v -> (0 < length u)%nat ->
  exists s, 0 <= s < Z.of_nat (length u) /\ forall p, necklace u (p + s) = necklace v p.
Proof.
  intros (a & b & -> & ->) H. destruct (Nat.eq_dec (length b) 0) as [Hb|Hb].
  - apply length_zero_iff_nil in Hb as ->. exists 0. split; [lia|].
    intros p. now rewrite app_nil_r, Z.add_0_r.
  - rewrite app_length in *. exists (Z.of_nat (length a)). split; [lia|]. intros p.
    destruct (whole_turns p _ H) as (i & z & Hi & ->).
    rewrite (necklace_at (b ++ a) _ i z) by (rewrite app_length; lia).
    destruct (lt_dec i (length b)).
    + rewrite (necklace_at _ _ (length a + i) z) by (rewrite app_length; lia).
      now rewrite app_nth2_plus, app_nth1.
    + rewrite (necklace_at _ _ (i - length b) (z + 1)) by (rewrite app_length; lia).
      now rewrite app_nth1, app_nth2 by lia.
Qed.

(** Finitely many choices make a function. *)
Lemma finite_choice (R : nat -> Z -> Prop) m : (forall j, (j < m)%nat -> exists s, R j s) ->
  exists d, forall j, (j < m)%nat -> R j (d j).
Proof.
  induction m as [|m IH]; intros H; [now exists (fun _ => 0)|].
  destruct IH as [d Hd]; [auto|]. destruct (H m) as [s Hs]; [lia|].
  exists (fun j => if Nat.eq_dec j m then s else d j). intros j Hj.
  destruct (Nat.eq_dec j m) as [->|]; [assumption | apply Hd; lia].
Qed.

(** * An equalizing insertion gives positions *)

(** After the insertion, each word is a rotation of the first word of its group. *)
Definition equalizes_groups insertable (gaps words : list word) (group : nat -> nat) : Prop :=
  Forall (Forall insertable) gaps /\ group 0%nat = 0%nat /\
  forall j, (j < length words)%nat -> (group j < length words)%nat /\
    rotation (pad gaps (nth (group j) words [])) (pad gaps (nth j words [])).

Section FromGaps.
  Context (insertable : nat -> Prop) (gaps : list word) (u : word) (others : list word) (n : nat).
  Context (Hn : (1 <= n)%nat) (Hlen : Forall (fun w => length w = n) (u :: others)).

  Let words := u :: others.
  Let L := length (pad gaps u).
  Let N g := necklace (pad gaps (nth g words u)).

  Lemma same_lengths j : length (nth j words u) = n /\ length (pad gaps (nth j words u)) = L.
  Proof.
    assert (H : forall w, In w words -> length w = n) by now apply Forall_forall.
    assert (Hj : In (nth j words u) words).
    { destruct (nth_in_or_default j words u) as [| ->]; [assumption | now left]. }
    split; [auto | apply pad_length; rewrite !H; simpl; auto].
  Qed.

  Lemma padded_nonempty : (0 < L)%nat.
  Proof. pose proof (pad_place gaps u 0). destruct (same_lengths 0). simpl in *. lia. Qed.

  (** Each padded word is a shift of the first of its group. *)
  Lemma shifts group : equalizes_groups insertable gaps words group ->
    exists d, d 0%nat = 0 /\ forall j, (j < length words)%nat ->
      0 <= d j < Z.of_nat L /\ forall p, N (group j) (p + d j) = N j p.
  Proof.
    intros (_ & Hfirst & Hrotation). pose proof padded_nonempty as HL.
    destruct (finite_choice (fun j s =>
      0 <= s < Z.of_nat L /\ forall p, N (group j) (p + s) = N j p) (length words)) as [d Hd].
    - intros j Hj. destruct (Hrotation j Hj) as [Hg H]. rewrite !(nth_indep _ [] u) in H by easy.
      apply rotation_shift in H; [|now rewrite (proj2 (same_lengths _))].
      now rewrite (proj2 (same_lengths _)) in H.
    - exists (fun j => match j with O => 0 | _ => d j end). split; [reflexivity|].
      intros [|j] Hj; [|now apply Hd]. split; [lia|]. intros p. now rewrite Hfirst, Z.add_0_r.
  Qed.

  Theorem groups_have_positions group : equalizes_groups insertable gaps words group ->
    exists x d, grouped_positions insertable words group n (Z.of_nat L) x d N.
  Proof.
    intros Heq. destruct (shifts _ Heq) as (d & Hd0 & Hd). pose proof padded_nonempty as HL.
    assert (Hu : length u = n) by apply (same_lengths 0).
    exists (fun c => Z.of_nat (place gaps c)), d. split.
    - lia.
    - intros c Hc. pose proof (pad_place gaps u c). lia.
    - intros c e H. pose proof (place_increasing gaps c e). lia.
    - assumption.
    - apply Hd.
    - intros g p z. unfold N, necklace. now rewrite (proj2 (same_lengths g)), Z_mod_plus_full.
    - intros j c Hj Hc. rewrite (proj2 (Hd j Hj)). unfold N, letter.
      rewrite (nth_indep words [] u Hj). destruct (same_lengths j) as [Hj_len _].
      destruct (pad_place gaps (nth j words u) c) as [Hin Hletter]; [lia|].
      rewrite (necklace_at _ _ (place gaps c) 0); [assumption.. | lia].
    - intros p. destruct (whole_turns p _ HL) as (i & z & Hi & Hp).
      destruct (pad_elsewhere _ _ (proj1 Heq) u i Hi) as [(c & Hc & ->)|(a & Ha & Hall)].
      + left. exists c, z. lia.
      + assert (Hsame : forall j, N j p = a).
        { intros j. destruct (same_lengths j) as [Hj_len Hpad]. rewrite <- Hpad in Hi, Hp.
          unfold N. rewrite (necklace_at _ p i z Hi Hp). apply Hall. lia. }
        right. rewrite Hsame. split; [assumption|]. intros j Hj. now rewrite (proj2 (Hd j Hj)).
  Qed.

  (** Of these necklaces, one group uses only the first. *)
  Theorem one_group_has_positions : equalizes_groups insertable gaps words (fun _ => 0%nat) ->
    exists x d N, positions insertable words n (Z.of_nat L) x d N.
  Proof.
    intros (x & d & [])%groups_have_positions. exists x, d, (N 0). split; auto.
  Qed.

  Theorem equalizes_positions : equalizes insertable gaps words ->
    exists x d N, positions insertable words n (Z.of_nat L) x d N.
  Proof.
    intros [Hletters Hrotation]. apply one_group_has_positions. repeat split; [easy | lia |].
    apply Hrotation; [now left | now apply nth_In].
  Qed.
End FromGaps.

(** * What follows from positions *)

Lemma N_periodic {insertable words n L x d N} : positions insertable words n L x d N ->
  forall p z, N (p + z * L) = N p.
Proof. intros P. exact (necklaces_periodic P 0%nat). Qed.

Section Consequences.
  Context {insertable words group n L x d N}
    (P : grouped_positions insertable words group n L x d N).

  (** A column has its letter on every turn. *)
  Lemma letter_at j c z p : (j < length words)%nat -> (c < n)%nat -> p = x c + d j + z * L ->
    N (group j) p = letter words j c.
  Proof. intros Hj Hc ->. now rewrite (necklaces_periodic P), (N_column P). Qed.

  (** Where word s has a banned letter, there is a column with that letter. *)
  Lemma banned_is_column s p : (s < length words)%nat -> ~ insertable (N (group s) (p + d s)) ->
    exists c z, (c < n)%nat /\ p = x c + z * L /\ letter words s c = N (group s) (p + d s).
  Proof.
    intros Hs Hban. destruct (column_or_inserted P p) as [(c & z & Hc & Hp)|[Hins Hsame]].
    - exists c, z. repeat split; try assumption. symmetry. apply (letter_at s c z); lia.
    - now rewrite Hsame in Hban.
  Qed.

  (** Where words s and t differ, there is a column with their two letters. *)
  Lemma difference_is_column s t p : (s < length words)%nat -> (t < length words)%nat ->
    N (group s) (p + d s) <> N (group t) (p + d t) ->
    exists c z, (c < n)%nat /\ p = x c + z * L /\
      letter words s c = N (group s) (p + d s) /\ letter words t c = N (group t) (p + d t).
  Proof.
    intros Hs Ht Hdiff. destruct (column_or_inserted P p) as [(c & z & Hc & Hp)|[_ Hsame]].
    - exists c, z. repeat split; try assumption; symmetry; apply (letter_at _ c z); lia.
    - now rewrite !Hsame in Hdiff.
  Qed.
End Consequences.
