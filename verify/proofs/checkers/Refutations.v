(** What refutations prove: words are not equalizable, and no letter can be left out.

    An insertion that equalizes all the words equalizes those that the refutation is about, and
    gives them positions. A whole tree of walks rules those positions out, and so does a reason
    against every matching. Both ask only which letters are banned. So they hold for every
    insertable set without them, letters from outside the words included. *)

From Coq Require Import Bool Lia List Permutation ZArith.
From Binequal Require Import Spec Positions Witnesses Counts Sums Equations Walks Matchings.
Import ListNotations.

Inductive evidence := ByWalks (nodes : list node) | ByMatchings (cases : list case).

Definition refutes (banned : nat -> bool) (words : list word) (proof : evidence) : bool :=
  let n := length (hd [] words) in
  (0 <? n) && forallb (fun w => length w =? n) words
  && match proof with
     | ByWalks nodes => closes banned words n nodes [[]]
     | ByMatchings cases => covers banned words n cases [[]]
     end.

(** Give the words that are not there the shift 0. *)
Lemma positions_ordered {insertable words n L x d W} : positions insertable words n L x d W ->
  exists d', positions insertable words n L x d' W /\ ordered n L x d'.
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

Lemma refutes_sound banned (insertable : nat -> Prop) words proof :
  (forall a, banned a = true -> ~ insertable a) ->
  refutes banned words proof = true -> ~ equalizable insertable words.
Proof.
  intros Hbanned [[Hn%Nat.ltb_lt Hlengths]%andb_prop Hproof]%andb_prop [gaps Hgaps].
  destruct words as [|u others]; [easy|]. rewrite forallb_forall in Hlengths.
  apply (equalizes_positions _ _ _ _ (length u) Hn) in Hgaps as (x & d & W & P).
  - destruct (positions_ordered P) as (d' & P' & O), proof as [nodes|cases].
    + apply (closes_sound _ _ _ P' O Hn Hbanned _ _ Hproof []); [now left | constructor].
    + apply (covers_sound _ _ _ P' O Hn Hbanned) in Hproof; [assumption|].
      intros w Hw. now apply Nat.eqb_eq, Hlengths, nth_In.
  - apply Forall_forall. intros w Hw. now apply Nat.eqb_eq, Hlengths.
Qed.

(** * A certificate *)

Definition check (insertable : list nat) (words : list word) (among : list N) (proof : evidence) :=
  let among := map N.to_nat among in
  forallb (is_word words) among
  && refutes (fun a => negb (member insertable a)) (map (fun j => nth j words []) among) proof.

Theorem sound among proof insertable words : check insertable words among proof = true ->
  ~ equalizable (fun c => In c insertable) words.
Proof.
  intros [Hamong Hproof]%andb_prop (gaps & Hletters & Hrotation). rewrite forallb_forall in Hamong.
  apply (refutes_sound _ (fun c => In c insertable)) in Hproof.
  - apply Hproof. exists gaps. split; [assumption|].
    intros u v (i & <- & Hi)%in_map_iff (j & <- & Hj)%in_map_iff.
    apply Hrotation; now apply nth_In, Nat.ltb_lt, Hamong.
  - intros a Ha Hin%member_spec. now rewrite Hin in Ha.
Qed.

(** * A counterexample to Problem 2 *)

(** Entry c refutes the pair, in one order or the other, when the letter c alone is banned. *)
Definition check_letters (u v : word) (proofs : list evidence) : bool :=
  forallb (fun c => count c u =? count c v) (u ++ v)
  && forallb (fun c => let proof := nth c proofs (ByWalks []) in
       if refutes (Nat.eqb c) [u; v] proof then true else refutes (Nat.eqb c) [v; u] proof)
     (nodup Nat.eq_dec u).

Theorem letters_sound proofs u v : check_letters u v proofs = true ->
  Permutation u v /\ forall c, In c u -> ~ equalizable (fun a => a <> c) [u; v].
Proof.
  intros [Hcounts Hproofs]%andb_prop. rewrite forallb_forall in Hcounts, Hproofs. split.
  - apply (Permutation_count_occ Nat.eq_dec). intros c.
    destruct (in_dec Nat.eq_dec c (u ++ v)) as [Hin|Hout]; [now apply Nat.eqb_eq, Hcounts|].
    rewrite (count_occ_not_In Nat.eq_dec), count_occ_app in Hout. lia.
  - intros c Hc%(nodup_In Nat.eq_dec)%Hproofs. cbv zeta in Hc.
    assert (Hbanned : forall a, (c =? a) = true -> ~ a <> c) by now intros a ->%Nat.eqb_eq.
    destruct (refutes _ [u; v] _) eqn:Hfirst; [exact (refutes_sound _ _ _ _ Hbanned Hfirst)|].
    intros (gaps & Hletters & Hrotation). apply (refutes_sound _ _ _ _ Hbanned Hc).
    exists gaps. split; [assumption|]. intros s t Hs Ht. apply Hrotation; simpl in *; tauto.
Qed.
