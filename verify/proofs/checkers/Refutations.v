(** What refutations prove: words are not equalizable, and no letter can be left out.

    An insertion that equalizes each group does so among the words that the refutation is about, and
    gives them positions. A whole tree of walks rules those positions out, and so does a reason
    against every matching, if the words are of one group. Both ask only which letters are banned.
    So they hold for every insertable set without them, letters from outside the words included. *)

From Coq Require Import Bool Lia List Permutation ZArith.
From Binequal Require Import Spec ListFacts Positions.
From Binequal Require Import Witnesses Counts Sums Equations Walks Matchings.
Import ListNotations.

Inductive evidence := ByWalks (nodes : list node) | ByMatchings (cases : list case).

Definition refutes (banned : nat -> bool) (words : list word) (group : nat -> nat)
    (proof : evidence) : bool :=
  let n := length (hd [] words) in
  (0 <? n) && forallb (fun w => length w =? n) words
  && match proof with
     | ByWalks nodes => closes banned words group n nodes [[]]
     | ByMatchings cases =>
       forallb (fun j => group j =? 0) (seq 0 (length words)) && covers banned words n cases [[]]
     end.

(** Give the words that are not there the shift 0. *)
Lemma positions_ordered {insertable words group n L x d W} :
  grouped_positions insertable words group n L x d W ->
  exists d', grouped_positions insertable words group n L x d' W /\ ordered n L x d'.
Proof.
  intros [HL Hx Horder Hfirst Hd Hperiod Hcolumn Hother].
  set (d' j := if lt_dec j (length words) then d j else 0%Z).
  assert (Hsame : forall j, j < length words -> d' j = d j).
  { intros j Hj. unfold d'. now destruct lt_dec. }
  assert (d' 0 = 0%Z) by (unfold d'; now destruct lt_dec).
  assert (forall j, (0 <= d' j < L)%Z) by (intros j; unfold d'; destruct lt_dec; auto with zarith).
  exists d'. split; constructor; auto.
  - intros j c Hj. rewrite Hsame; auto.
  - intros p. destruct (Hother p) as [|[Hinserted Hall]]; [now left|right].
    split; [assumption|]. intros j Hj. rewrite Hsame; auto.
Qed.

Lemma refutes_sound banned (insertable : nat -> Prop) gaps words group proof :
  (forall a, banned a = true -> ~ insertable a) ->
  refutes banned words group proof = true -> ~ equalizes_groups insertable gaps words group.
Proof.
  intros Hbanned [[Hn%Nat.ltb_lt Hlengths]%andb_prop Hproof]%andb_prop Hgaps.
  destruct words as [|u others]; [easy|]. rewrite forallb_forall in Hlengths. cbn [hd] in *.
  assert (Hall : Forall (fun w => length w = length u) (u :: others)).
  { apply Forall_forall. intros w Hw. now apply Nat.eqb_eq, Hlengths. }
  destruct proof as [nodes|cases].
  - apply (groups_have_positions _ _ _ _ _ Hn Hall) in Hgaps.
    destruct Hgaps as (x & d & (d' & P & O)%positions_ordered).
    apply (closes_sound _ _ _ _ P O Hn Hbanned _ _ Hproof []); [now left | constructor].
  - apply andb_prop in Hproof as [Hone Hproof]. rewrite forallb_forall in Hone.
    destruct (one_group_has_positions insertable gaps _ _ _ Hn Hall)
      as (x & d & W & (d' & P & O)%positions_ordered).
    + destruct Hgaps as (Hletters & _ & Hrotation). do 2 (split; [easy|]). intros j Hj.
      specialize (Hrotation j Hj). replace (group j) with 0 in Hrotation; [assumption|].
      symmetry. apply Nat.eqb_eq, Hone, in_seq. lia.
    + apply (covers_sound _ _ _ P O Hn Hbanned) in Hproof; [assumption|].
      intros w Hw. now apply Nat.eqb_eq, Hlengths, nth_In.
Qed.

(** * A certificate *)

(** Word i of group g. *)
Inductive choice := Word (g i : N).

Definition group_of '(Word g _) : N := g.

Definition members (groups : list (list word)) (c : choice) : list word :=
  nth (N.to_nat (group_of c)) groups [].

Definition chosen (groups : list (list word)) (c : choice) : word :=
  let 'Word _ i := c in nth (N.to_nat i) (members groups c) [].

Definition is_there (groups : list (list word)) (c : choice) : bool :=
  let 'Word _ i := c in N.to_nat i <? length (members groups c).

(** The index of the first choice that is in the group of c. *)
Fixpoint first_with (among : list choice) (c : choice) : nat :=
  match among with
  | [] => 0
  | b :: later => if (group_of b =? group_of c)%N then 0 else S (first_with later c)
  end.

Lemma first_with_spec c default among : In c among ->
  first_with among c < length among /\
  group_of (nth (first_with among c) among default) = group_of c.
Proof.
  induction among as [|b later IH]; [easy|]. intros Hc. simpl.
  destruct (N.eqb_spec (group_of b) (group_of c)); [split; [lia|easy]|].
  destruct Hc as [->|[Hlt Hgroup]%IH]; [easy | split; [lia|easy]].
Qed.

Lemma chosen_rotation insertable gaps groups b c : Forall (equalizes insertable gaps) groups ->
  is_there groups b = true -> is_there groups c = true -> group_of b = group_of c ->
  Forall (Forall insertable) gaps /\
  rotation (pad gaps (chosen groups b)) (pad gaps (chosen groups c)).
Proof.
  destruct b as [g i], c as [h j]. unfold is_there, chosen, members. cbn [group_of].
  intros Hgroups Hi%Nat.ltb_lt Hj%Nat.ltb_lt ->. rewrite Forall_forall in Hgroups.
  destruct (nth_in_or_default (N.to_nat h) groups []) as [[Hletters Hrotation]%Hgroups|E].
  - auto using nth_In.
  - now rewrite E in Hi.
Qed.

Lemma nth_of_map {A B} (f : A -> B) l j a b : j < length l -> nth j (map f l) b = f (nth j l a).
Proof. intros Hj. rewrite <- (map_nth f). apply nth_indep. now rewrite length_of_map. Qed.

Definition check (insertable : list nat) (groups : list (list word)) (among : list choice)
    (proof : evidence) : bool :=
  let firsts := map (first_with among) among in
  forallb (is_there groups) among
  && refutes (fun a => negb (member insertable a)) (map (chosen groups) among)
       (fun j => nth j firsts 0) proof.

Theorem sound among proof insertable groups : check insertable groups among proof = true ->
  ~ exists gaps, separates (fun c => In c insertable) gaps groups.
Proof.
  intros [Hamong Hproof]%andb_prop (gaps & Hgroups & _). rewrite forallb_forall in Hamong.
  destruct among as [|c others] eqn:E; [easy|].
  assert (Hfirst : nth 0 (map (first_with among) among) 0 = 0).
  { rewrite E. simpl. now rewrite N.eqb_refl. }
  assert (Hc : In c among) by (rewrite E; now left). rewrite <- E in *.
  apply (refutes_sound _ (fun c => In c insertable) gaps) in Hproof.
  2: { intros a Ha Hin%member_spec. now rewrite Hin in Ha. }
  apply Hproof. split; [apply (chosen_rotation _ _ _ c c Hgroups); auto | split; [assumption|]].
  rewrite length_of_map. intros j Hj. rewrite (nth_of_map (first_with among) _ _ c _ Hj).
  destruct (first_with_spec (nth j among c) c among) as [Hlt Hgroup]; [now apply nth_In|].
  split; [assumption|]. rewrite !(nth_of_map (chosen groups) _ _ c) by assumption.
  apply (chosen_rotation _ _ _ _ _ Hgroups); auto using nth_In.
Qed.

(** * A counterexample to Problem 2 *)

Definition refutes_pair (c : nat) (u v : word) : evidence -> bool :=
  refutes (Nat.eqb c) [u; v] (fun _ => 0).

Lemma refutes_pair_sound c u v proof gaps : refutes_pair c u v proof = true ->
  Forall (Forall (fun a => a <> c)) gaps -> ~ rotation (pad gaps u) (pad gaps v).
Proof.
  intros H Hletters Hrotation. apply (refutes_sound _ (fun a => a <> c) gaps) in H.
  - apply H. do 2 (split; [easy|]). intros [|[|j]] Hj; simpl in *; (split; [lia|]); [|easy|lia].
    exists [], (pad gaps u). now rewrite app_nil_r.
  - now intros a ->%Nat.eqb_eq.
Qed.

(** Entry c refutes the pair, in one order or the other, when the letter c alone is banned. *)
Definition check_letters (u v : word) (proofs : list evidence) : bool :=
  forallb (fun c => count c u =? count c v) (u ++ v)
  && forallb (fun c => let proof := nth c proofs (ByWalks []) in
       if refutes_pair c u v proof then true else refutes_pair c v u proof)
     (nodup Nat.eq_dec u).

Theorem letters_sound proofs u v : check_letters u v proofs = true ->
  Permutation u v /\ forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v].
Proof.
  intros [Hcounts Hproofs]%andb_prop. rewrite forallb_forall in Hcounts, Hproofs. split.
  - apply (Permutation_count_occ Nat.eq_dec). intros c.
    destruct (in_dec Nat.eq_dec c (u ++ v)) as [Hin|Hout]; [now apply Nat.eqb_eq, Hcounts|].
    rewrite (count_occ_not_In Nat.eq_dec), count_occ_app in Hout. lia.
  - intros c Hc%(nodup_In Nat.eq_dec)%Hproofs (gaps & Hletters & Hrotation). cbv zeta in Hc.
    destruct (refutes_pair c u v _) eqn:Hfirst; [clear Hc; rename Hfirst into Hc|];
      apply (refutes_pair_sound _ _ _ _ _ Hc Hletters), Hrotation; simpl; auto.
Qed.
