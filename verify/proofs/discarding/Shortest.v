(** Over q letters, the shortest pair that needs every letter has length q + 6.

    The pair of Discarding.v has that length. In a shorter pair, call a letter moving if it is in a
    column where the words differ. If at most two letters move, one of them can be left out, by
    ConstantColumns.v. If three move, they cannot all occur three times, as the other q - 3 letters
    occur too. So one of them is flexible, by RareLetters.v, and can be left out. *)

From Coq Require Import Arith Lia List Permutation.
From Binequal Require Import Spec Discarding ListFacts Insertions Flexible Sieve.
From Binequal Require Import ConstantColumns RareLetters.
Import ListNotations.

(** * Counting *)

Lemma fewer_of_each s : forall u,
  (forall c, count_occ Nat.eq_dec s c <= count_occ Nat.eq_dec u c) -> length s <= length u.
Proof.
  induction s as [|a s IH]; intros u Hfewer; [simpl; lia|].
  assert (In a u) as (u1 & u2 & ->)%in_split.
  { apply (count_occ_In Nat.eq_dec). specialize (Hfewer a).
    rewrite count_occ_cons_eq in Hfewer by easy. lia. }
  rewrite <- Permutation_middle. apply le_n_S, IH. intros c. specialize (Hfewer c).
  rewrite count_occ_app in *. simpl in Hfewer. destruct (Nat.eq_dec a c); lia.
Qed.

(** Each letter occurs once, and each common one twice more. *)
Lemma common_letters q u common : (forall c, c < q -> In c u) -> NoDup common ->
  Forall (fun c => 3 <= count_occ Nat.eq_dec u c) common -> q + 2 * length common <= length u.
Proof.
  rewrite Forall_forall. intros Hall Hdistinct Hcommon.
  pose proof (fewer_of_each (seq 0 q ++ common ++ common) u) as Hfewer.
  rewrite !length_of_app, length_of_seq in Hfewer. etransitivity; [|apply Hfewer]; [lia|].
  intros c. rewrite !count_occ_app. specialize (Hall c). specialize (Hcommon c).
  pose proof (in_seq q 0 c) as Hseq. rewrite (count_occ_In Nat.eq_dec) in Hall, Hcommon, Hseq.
  pose proof (proj1 (NoDup_count_occ Nat.eq_dec _) Hdistinct c).
  pose proof (proj1 (NoDup_count_occ Nat.eq_dec _) (seq_NoDup q 0) c). lia.
Qed.

(** * The moving letters *)

Lemma differing_column_moves w a b : In (a, b) w -> a <> b ->
  moves a (map fst w) (map snd w) /\ moves b (map fst w) (map snd w).
Proof.
  intros (i & Hi & Hcolumn)%(In_nth _ _ (0, 0)) Hdiffer.
  assert (Hstill : forall c, columns_where (Nat.eqb c) (map fst w) =
    columns_where (Nat.eqb c) (map snd w) -> (c = a <-> c = b)).
  { intros c Hsame. pose proof (in_columns_where (Nat.eqb c) (map fst w) i) as H.
    rewrite Hsame, in_columns_where, !length_of_map, !Nat.eqb_eq in H.
    rewrite (map_nth fst w (0, 0)), (map_nth snd w (0, 0)), Hcolumn in H. simpl in H. tauto. }
  split; intros H%Hstill; lia.
Qed.

Lemma moving_letters q u v : exists moving, NoDup moving /\
  forall c, In c moving <-> c < q /\ moves c u v.
Proof.
  set (still c :=
    list_eq_dec Nat.eq_dec (columns_where (Nat.eqb c) u) (columns_where (Nat.eqb c) v)).
  exists (filter (fun c => if still c then false else true) (seq 0 q)).
  split; [apply NoDup_filter, seq_NoDup|]. intros c. rewrite filter_In, in_seq. unfold moves.
  destruct (still c); intuition (easy || lia).
Qed.

(** * A shorter pair *)

Section Shorter.
  Context (q : nat) (w : list (nat * nat)).
  Let u := map fst w.
  Let v := map snd w.
  Context (same_counts : Permutation u v) (letters : forall c, In c u <-> c < q).

  Definition can_be_left_out (c : nat) : Prop :=
    c < q /\ equalizable (fun a => a < q /\ a <> c) [u; v].

  Lemma at_most_two_move a b : a < q -> b < q -> a <> b ->
    (forall c, c < q -> moves c u v -> In c [a; b]) -> can_be_left_out b.
  Proof.
    intros Ha Hb Hab Hmoving. split; [assumption|].
    apply (two_letters_move _ a b); [assumption | | easy | now intros c Hc%letters].
    intros c e Hce Hdiffer. destruct (differing_column_moves w c e Hce Hdiffer).
    split; apply Hmoving; try assumption; apply letters; [|rewrite same_counts].
    - apply (in_map fst _ _ Hce).
    - apply (in_map snd _ _ Hce).
  Qed.

  Lemma rare_or_common c : c < q /\ moves c u v ->
    can_be_left_out c \/ 3 <= count_occ Nat.eq_dec u c.
  Proof.
    intros [Hc Hmoves]. destruct (le_lt_dec (count_occ Nat.eq_dec u c) 2); [left | now right].
    split; [assumption|].
    apply (allow_more (fun a => In a u /\ a <> c)); [now intros a [Ha%letters Hac]|].
    now apply flexible_letter_can_be_left_out, rare_letter_is_flexible.
  Qed.

  Lemma shorter_pair : 2 <= q -> length u < q + 6 -> exists c, can_be_left_out c.
  Proof.
    intros Hq Hshort. destruct (moving_letters q u v) as (moving & Hdistinct & Hmoving).
    assert (Hrange : forall c, In c moving -> c < q) by now intros c H%Hmoving.
    assert (Hlisted : forall c, c < q -> moves c u v -> In c moving) by (intros; now apply Hmoving).
    destruct moving as [|a [|b [|c rest]]].
    - exists 1. apply (at_most_two_move 0); [lia..|]. now intros e He H%Hlisted.
    - exists a. specialize (Hrange a (in_eq _ _)).
      apply (at_most_two_move (1 - a)); [lia..|]. intros e He H. right. auto.
    - exists b. apply NoDup_cons_iff in Hdistinct as [Hab _]. simpl in Hab, Hrange.
      apply (at_most_two_move a); auto.
    - destruct (rare_or_common a); [apply Hmoving; simpl; auto | now exists a|].
      destruct (rare_or_common b); [apply Hmoving; simpl; auto | now exists b|].
      destruct (rare_or_common c); [apply Hmoving; simpl; auto | now exists c|].
      assert (Hlong : q + 2 * 3 <= length u); [|lia].
      apply (common_letters q u [a; b; c]); [apply letters | | auto].
      now apply (NoDup_parts [a; b; c] rest).
  Qed.
End Shorter.

Theorem least_length_of_a_counterexample : ShortestCounterexample.
Proof.
  intros q Hq. split.
  - exists (first_word (q - 3)), (second_word (q - 3)). split; [|split; [|split]].
    + unfold first_word. rewrite length_of_app, length_of_seq. simpl. lia.
    + apply Permutation_app_tail, (Permutation_count_occ Nat.eq_dec). now intros [|[|[|c]]].
    + intros c. unfold first_word. rewrite in_app_iff, in_seq. simpl. lia.
    + intros c Hc. apply every_letter_is_needed. lia.
  - intros u v Hshort Hcounts Hletters.
    destruct (two_rows u v (Permutation_length Hcounts)) as (w & -> & ->).
    apply shorter_pair; assumption || lia.
Qed.
