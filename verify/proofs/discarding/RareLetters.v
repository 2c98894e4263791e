(** A letter that occurs at most twice, and not in the same columns of both words, is flexible.

    With one occurrence there is one link, and the columns may stay where they are. With two, each
    word has an inner arc from its first occurrence to its second, and an outer arc back. Matching 0
    needs the inner arcs to be equally long, and matching 1 needs an inner arc as long as the other
    word's outer arc. Two arcs can be made equally long if each has a gap that the other lacks:
    lengthen that gap by the length of the other arc. If neither inner arc contains the other, they
    are two such arcs. If one does, the smaller and the outer arc of the larger are. Either way, no
    three links follow each other, so there is no cycle. *)

From Coq Require Import Lia List Permutation Relations Sorted ZArith.
From Binequal Require Import Spec ListFacts Flexible Sieve.
Import ListNotations.

(** * No cycle *)

Lemma short_chains p q r :
  (forall a b c e, link p q r a b -> link p q r b c -> link p q r c e -> False) -> no_cycle p q r.
Proof.
  assert (Hnext : forall c, clos_trans nat (link p q r) c c ->
    exists e, link p q r c e /\ clos_trans nat (link p q r) e e).
  { intros c Hcycle. pose proof (clos_trans_t1n _ _ _ _ Hcycle) as Hsteps.
    inversion Hsteps as [|e ? Hlink Hback%clos_t1n_trans]; eauto using t_trans, t_step. }
  intros Hshort a (b & Hab & (c & Hbc & (e & Hce & _)%Hnext)%Hnext)%Hnext. eauto.
Qed.

(** * One occurrence *)

Lemma one_occurrence n p q : p <> q -> flexible n [p] [q] 0.
Proof.
  intros Hmoves. split.
  - apply short_chains. intros a b c _ ([|i] & Hi & _ & Hb) ([|j] & Hj & Hb' & _) _;
      simpl in *; lia.
  - exists Z.of_nat, (Z.of_nat q - Z.of_nat p)%Z, (Z.of_nat (S n)). split; [lia..|].
    intros [|i] Hi; simpl in *; lia.
Qed.

(** * Two occurrences *)

(** The gap after column g is lengthened by [amount]. This is how far column j moves. *)
Definition lengthen (g amount j : nat) : nat := if g <? j then amount else 0.

Lemma lengthen_cases g amount j :
  j <= g /\ lengthen g amount j = 0 \/ g < j /\ lengthen g amount j = amount.
Proof. unfold lengthen. destruct (Nat.ltb_spec g j); lia. Qed.

(** The positions after gap g is lengthened by a, and gap h by b. The length is then n + a + b. *)
Definition lengthened (g a h b j : nat) : Z := Z.of_nat (j + lengthen g a j + lengthen h b j).

Section Twice.
  Context (n p1 p2 q1 q2 : nat) (p_order : p1 < p2 < n) (q_order : q1 < q2 < n).

  Lemma two_links r c e : r <= 1 -> link [p1; p2] [q1; q2] r c e ->
    r = 0 /\ (c = p1 /\ e = q1 \/ c = p2 /\ e = q2) \/
    r = 1 /\ (c = p1 /\ e = q2 \/ c = p2 /\ e = q1).
  Proof. intros Hr ([|[|i]] & Hi & -> & ->); destruct r as [|[|r]]; simpl in *; lia. Qed.

  Lemma equal_arcs r g a h b : let x := lengthened g a h b in let L := Z.of_nat (n + a + b) in
    r = 0 /\ (x p2 - x p1 = x q2 - x q1)%Z \/ r = 1 /\ (x p2 - x p1 = L - (x q2 - x q1))%Z ->
    exists x d L, order_system n [p1; p2] [q1; q2] r x d L.
  Proof.
    intros x L Harcs. exists x, (x (nth r [q1; q2] O) - x p1)%Z, L. split.
    - intros j _. unfold x, lengthened.
      pose proof (lengthen_cases g a j). pose proof (lengthen_cases g a (S j)).
      pose proof (lengthen_cases h b j). pose proof (lengthen_cases h b (S j)). clear Harcs. lia.
    - unfold x, L, lengthened.
      pose proof (lengthen_cases g a (n - 1)). pose proof (lengthen_cases h b (n - 1)).
      clear Harcs. lia.
    - clearbody x L. intros [|[|i]] Hi; destruct Harcs as [[-> ?]|[-> ?]]; simpl in *; lia.
  Qed.

  (** Evaluate the positions of the four columns, whose order to the two gaps is known. *)
  Local Ltac locate :=
    unfold lengthened, lengthen;
    repeat match goal with |- context [?g <? ?j] =>
      first [rewrite (proj2 (Nat.ltb_lt g j)) by lia | rewrite (proj2 (Nat.ltb_ge g j)) by lia]
    end.

  (** Neither inner arc contains the other. *)
  Lemma not_nested : p1 < q1 /\ p2 < q2 \/ q1 < p1 /\ q2 < p2 -> flexible n [p1; p2] [q1; q2] 0.
  Proof.
    intros Hsides. split.
    - apply short_chains. intros a b c e Hab%two_links Hbc%two_links Hce%two_links; lia.
    - destruct Hsides;
        [apply (equal_arcs 0 p1 (q2 - q1) (q2 - 1) (p2 - p1))
        |apply (equal_arcs 0 (p2 - 1) (q2 - q1) q1 (p2 - p1))]; left; locate; lia.
  Qed.

  (** One contains the other. The gap after the last column is in both outer arcs. *)
  Lemma nested : p1 <= q1 /\ q2 <= p2 \/ q1 <= p1 /\ p2 <= q2 -> p1 <> q1 \/ p2 <> q2 ->
    flexible n [p1; p2] [q1; q2] 1.
  Proof.
    intros Hsides Hmoves. split.
    - apply short_chains. intros a b c e Hab%two_links Hbc%two_links Hce%two_links; lia.
    - destruct Hsides;
        [apply (equal_arcs 1 q1 (n - (p2 - p1)) (n - 1) (q2 - q1))
        |apply (equal_arcs 1 p1 (n - (q2 - q1)) (n - 1) (p2 - p1))]; right; locate; lia.
  Qed.
End Twice.

(** * The letter *)

Lemma columns_sorted test w : StronglySorted lt (columns_where test w).
Proof.
  unfold columns_where. generalize 0 at 2. induction (length w) as [|n IH]; intros i; simpl.
  - constructor.
  - destruct (test (nth i w 0)); [constructor|]; try apply IH.
    apply Forall_forall. intros j [Hj%in_seq _]%filter_In. lia.
Qed.

(** The letter c is in some column where the words differ. *)
Definition moves (c : nat) (u v : word) : Prop :=
  columns_where (Nat.eqb c) u <> columns_where (Nat.eqb c) v.

Lemma columns_count c w : length (columns_where (Nat.eqb c) w) = count_occ Nat.eq_dec w c.
Proof.
  rewrite <- (length_of_map (fun i => nth i w 0)), letters_where.
  induction w as [|a w IH]; simpl; [easy|].
  destruct (Nat.eqb_spec c a), (Nat.eq_dec a c); simpl; congruence.
Qed.

Theorem rare_letter_is_flexible c u v : Permutation u v -> moves c u v ->
  count_occ Nat.eq_dec u c <= 2 -> has_flexible_matching (marks c u) (marks c v).
Proof.
  unfold moves, has_flexible_matching. rewrite !columns_of_marks, <- columns_count.
  unfold marks. rewrite length_of_map. intros Hcounts Hmoves Hrare.
  assert (Htwo : forall w i j, columns_where (Nat.eqb c) w = [i; j] -> i < j < length w).
  { intros w i j Hw. pose proof (columns_sorted (Nat.eqb c) w) as Hsorted.
    pose proof (in_columns_where (Nat.eqb c) w j) as Hj. rewrite Hw in *.
    apply StronglySorted_inv in Hsorted as [_ Hij%Forall_inv]. simpl in Hj. tauto. }
  pose proof (equally_many (Nat.eqb c) _ _ Hcounts) as Hsame.
  destruct (columns_where (Nat.eqb c) u) as [|p1 [|p2 [|]]] eqn:Hp; [..|simpl in Hrare; lia];
    destruct (columns_where (Nat.eqb c) v) as [|q1 [|q2 [|]]] eqn:Hq; try discriminate Hsame.
  - easy.
  - exists 0. split; [simpl; lia | apply one_occurrence; congruence].
  - apply Htwo in Hp, Hq. rewrite <- Hcounts in Hq.
    assert (Hdiffer : ~ (p1 = q1 /\ p2 = q2)) by now intros [-> ->].
    assert (Hcases : (p1 < q1 /\ p2 < q2 \/ q1 < p1 /\ q2 < p2) \/
                     (p1 <= q1 /\ q2 <= p2 \/ q1 <= p1 /\ p2 <= q2)) by lia.
    destruct Hcases; [exists 0 | exists 1]; (split; [simpl; lia|]).
    + now apply not_nested.
    + apply nested; assumption || lia.
Qed.
