(** What refutations prove: words are not equalizable, and no letter can be left out.

    An insertion that equalizes each group does so among the words that the refutation is about, and
    gives them positions. A whole tree of walks rules those positions out, and so does a reason
    against every matching, if the words are of one group. Both ask only which letters are banned.
    So they hold for every insertable set without them, letters from outside the words included.
    Only a leaf at which two groups are alike asks which letters are insertable. *)

From Coq Require Import Bool Lia List Permutation ZArith.
From Binequal Require Import Spec ListFacts Positions.
From Binequal Require Import Witnesses Counts Sums Equations Alike Walks Matchings.
Import ListNotations.

Inductive evidence := ByWalks (nodes : list node) | ByMatchings (cases : list case).

Definition refutes (banned : nat -> bool) (allowed : insertables) (words : list word)
    (group : nat -> nat) (proof : evidence) : bool :=
  let n := length (hd [] words) in
  (0 <? n) && forallb (fun w => length w =? n) words
  && match proof with
     | ByWalks nodes => closes banned allowed words group n nodes [[]]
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

Definition groups_apart (gaps words : list word) (group : nat -> nat) : Prop :=
  forall j k, j < length words -> k < length words -> group j <> group k ->
  ~ rotation (pad gaps (nth j words [])) (pad gaps (nth k words [])).

Lemma refutes_sound banned allowed (insertable : nat -> Prop) gaps words group proof :
  (forall a, banned a = true -> ~ insertable a) -> allows allowed insertable ->
  groups_apart gaps words group -> refutes banned allowed words group proof = true ->
  ~ equalizes_groups insertable gaps words group.
Proof.
  intros Hbanned Hallowed Hapart [[Hn%Nat.ltb_lt Hlengths]%andb_prop Hproof]%andb_prop Hgaps.
  destruct words as [|u others]; [easy|]. rewrite forallb_forall in Hlengths. cbn [hd] in *.
  assert (Hall : Forall (fun w => length w = length u) (u :: others)).
  { apply Forall_forall. intros w Hw. now apply Nat.eqb_eq, Hlengths. }
  destruct proof as [nodes|cases].
  - destruct (groups_have_positions _ _ _ _ _ Hn Hall _ Hgaps)
      as (x & d & (d' & P & O)%positions_ordered).
    refine (closes_sound _ _ _ _ _ P O Hn Hbanned _ _ _ Hproof [] _ _); [|now left|constructor].
    intros j k Hj Hk Hgroups. destruct Hgaps as (Hletters & _ & Hrotation).
    destruct (Hrotation j Hj) as [Hgj Hu], (Hrotation k Hk) as [Hgk Hv].
    rewrite (@nth_indep word _ (group j) [] u Hgj) in Hu.
    rewrite (@nth_indep word _ (group k) [] u Hgk) in Hv.
    pose proof (padded_nonempty gaps u others _ Hn Hall).
    destruct (same_lengths gaps u others _ Hall (group j)) as [_ Hlength_j].
    destruct (same_lengths gaps u others _ Hall (group k)) as [_ Hlength_k].
    apply (apart_necklaces _ _ gaps); auto; congruence.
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

Lemma first_with_group among b c : group_of b = group_of c ->
  first_with among b = first_with among c.
Proof. intros H. induction among as [|a later IH]; simpl; now rewrite ?H, ?IH. Qed.

Lemma groups_in_order gaps groups : ForallOrdPairs (apart gaps) groups ->
  forall g h, g < h -> apart gaps (nth g groups []) (nth h groups []).
Proof.
  induction 1 as [|first later Hfirst _ IH]; intros [|g] [|h] Hlt; try easy; simpl.
  - destruct (nth_in_or_default h later []) as [Hin| ->]; [|easy].
    rewrite Forall_forall in Hfirst. auto.
  - apply IH. lia.
Qed.

Lemma chosen_apart gaps groups b c : ForallOrdPairs (apart gaps) groups ->
  is_there groups b = true -> is_there groups c = true -> group_of b <> group_of c ->
  ~ rotation (pad gaps (chosen groups b)) (pad gaps (chosen groups c)).
Proof.
  destruct b as [g i], c as [h j]. unfold is_there, chosen, members. cbn [group_of].
  intros Hgroups Hi%Nat.ltb_lt Hj%Nat.ltb_lt Hother Hrotation.
  destruct (lt_dec (N.to_nat g) (N.to_nat h)) as [Hlt|Hge].
  - revert Hrotation. apply (groups_in_order _ _ Hgroups _ _ Hlt); now apply nth_In.
  - apply rotation_sym in Hrotation. revert Hrotation.
    apply (groups_in_order _ _ Hgroups (N.to_nat h) (N.to_nat g)); [lia | now apply nth_In..].
Qed.

Definition insertables_of (insertable : list nat) : insertables :=
  match insertable with [] => NoLetter | [a] => OneLetter a | _ => SeveralLetters end.

Lemma insertables_of_allows insertable :
  allows (insertables_of insertable) (fun c => In c insertable).
Proof. destruct insertable as [|a [|]]; simpl; [easy | now intros b [|[]] | easy]. Qed.

Definition check (insertable : list nat) (groups : list (list word)) (among : list choice)
    (proof : evidence) : bool :=
  let firsts := map (first_with among) among in
  forallb (is_there groups) among
  && refutes (fun a => negb (member insertable a)) (insertables_of insertable)
       (map (chosen groups) among) (fun j => nth j firsts 0) proof.

Theorem sound among proof insertable groups : check insertable groups among proof = true ->
  ~ exists gaps, separates (fun c => In c insertable) gaps groups.
Proof.
  intros [Hamong Hproof]%andb_prop (gaps & Hgroups & Hapart).
  rewrite forallb_forall in Hamong.
  destruct among as [|c others] eqn:E; [easy|].
  assert (Hfirst : nth 0 (map (first_with among) among) 0 = 0).
  { rewrite E. simpl. now rewrite N.eqb_refl. }
  assert (Hc : In c among) by (rewrite E; now left). rewrite <- E in *.
  apply (refutes_sound _ _ (fun c => In c insertable) gaps) in Hproof.
  2: { intros a Ha Hin%member_spec. now rewrite Hin in Ha. }
  2: apply insertables_of_allows.
  2: { intros j k. rewrite length_of_map. intros Hj Hk.
       rewrite !(nth_of_map (first_with among) _ _ c), !(nth_of_map (chosen groups) _ _ c) by easy.
       intros Hother. apply chosen_apart; auto using nth_In, first_with_group. }
  apply Hproof. split; [apply (chosen_rotation _ _ _ c c Hgroups); auto | split; [assumption|]].
  rewrite length_of_map. intros j Hj. rewrite (nth_of_map (first_with among) _ _ c _ Hj).
  destruct (first_with_spec (nth j among c) c among) as [Hlt Hgroup]; [now apply nth_In|].
  split; [assumption|]. rewrite !(nth_of_map (chosen groups) _ _ c) by assumption.
  apply (chosen_rotation _ _ _ _ _ Hgroups); auto using nth_In.
Qed.

(** * A counterexample to Problem 2 *)

Definition refutes_pair (c : nat) (u v : word) : evidence -> bool :=
  refutes (Nat.eqb c) SeveralLetters [u; v] (fun _ => 0).

Lemma refutes_pair_sound c u v proof gaps : refutes_pair c u v proof = true ->
  Forall (Forall (fun a => a <> c)) gaps -> ~ rotation (pad gaps u) (pad gaps v).
Proof.
  intros H Hletters Hrotation. apply (refutes_sound _ _ (fun a => a <> c) gaps) in H;
    [| |easy..].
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
